"""`bnsl prove` by local replacement, and rules in the other commands."""

import re
import subprocess

import pytest

from tests.conftest import ROOT

EXAMPLE = f"{ROOT}/examples/sat_to_vertex_cover.py"
HOSTILE = """
from problems import FeedbackVertexSet, Gadget, VertexCover
from reductions import Reduction, Rules

rules = Rules(VertexCover, to=FeedbackVertexSet)
rules.question(lambda size: size)

@rules.for_each_edge
def triangle(graph, u, v):
    for ends in [(u, v), (u, Gadget("<b>%\\\\x]&", u, v)), (v, Gadget("<b>%\\\\x]&", u, v))]:
        graph.add_edge(*ends)

reduction = Reduction("mine", VertexCover, FeedbackVertexSet, rules)
"""


def test_a_proof_says_what_it_covers(bnsl):
    run = bnsl("prove", f"{EXAMPLE}:reduction", "--all-sizes")
    assert run.code == 0
    assert run.out.splitlines()[:3] == [
        f"{EXAMPLE}:reduction: proved for all instances of every size",
        "  image: at most 2n + 3m vertices and n + 6m edges, for n variables and m clauses",
        "  new parameter: n + 2m",
    ]
    (row,) = bnsl("prove", "vertex-cover-to-feedback-vertex-set", "--all-sizes", "--json").rows
    assert (row["status"], row["method"], row["all_parameters"], row["assumes"]) == (
        "proved",
        "local-replacement",
        True,
        [],
    )
    (row,) = bnsl("prove", "clique", "--all-sizes", "--parameter", 2, "--json").rows
    assert (row["method"], row["all_parameters"]) == ("cutoff", False)


def test_certify_is_refused_where_it_would_do_nothing(bnsl, tmp_path):
    run = bnsl("prove", "vertex-cover-to-set-cover", "--all-sizes", "--proofs", "saved")
    assert (run.code, "no DRAT proof" in run.err, (tmp_path / "saved").exists()) == (2, True, False)


def test_a_counterexample_comes_with_the_failing_row_and_no_file(bnsl, tmp_path):
    run = bnsl("prove", f"{EXAMPLE}:too_generous", "--all-sizes", "-o", "proof.html")
    assert (run.code, (tmp_path / "proof.html").exists()) == (1, False)
    assert "where the lemma failed: the hub can have the value 0, but its share is 1" in run.out


def test_a_stored_proof_is_checked_again_for_its_own_reduction_only(bnsl):
    assert bnsl("prove", "vertex-cover-to-set-cover", "--all-sizes", "-o", "proof.json").code == 0
    assert bnsl("prove", "vertex-cover-to-set-cover", "--all-sizes", "--recheck", "proof.json").code == 0
    other = bnsl("prove", "vertex-cover-to-dominating-set", "--all-sizes", "--recheck", "proof.json")
    assert (other.code, "about another reduction" in other.err) == (2, True)
    for flags in (["--recheck", "proof.json"], ["-o", "other.json"]):
        assert bnsl("prove", "clique", "--all-sizes", "--parameter", 2, *flags).code == 2


def test_the_page_has_pictures_tables_and_the_sum_and_names_stay_text(bnsl, tmp_path):
    (tmp_path / "mine.py").write_text(HOSTILE)
    assert bnsl("prove", "mine.py:reduction", "--all-sizes", "-o", "proof.html").code == 0
    page = (tmp_path / "proof.html").read_text()
    assert (page.count("<svg"), page.count("<table"), "<b>" in page) == (2, 3, False)
    text = " ".join(re.sub(r"<[^>]*>", " ", page).split())
    assert "u = false, v = false forbidden; a repair loses 1 1 1" in text
    assert "solution counts 1 k The new parameter k" in text


@pytest.mark.tex
@pytest.mark.parametrize("name", ["mine.py:reduction", "3-sat-to-max-2-sat", "vertex-cover-to-feedback-arc-set"])
def test_the_latex_compiles(bnsl, tmp_path, name):
    (tmp_path / "mine.py").write_text(HOSTILE)
    assert bnsl("prove", name, "--all-sizes", "-o", "proof.tex").code == 0
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proof.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]


def test_check_maps_certificates_back_through_a_chain_of_rules(bnsl):
    run = bnsl(
        "check",
        "sat-to-3-sat+3-sat-to-vertex-cover+vertex-cover-to-feedback-vertex-set",
        "-",
        "--json",
        stdin="p cnf 2 2\n1 0\n-1 -2 0\n",
    )
    assert (run.code, run.rows[0]["certificate"]) == (0, [1, -2])
