"""Recorded reasons and experiments speak of the same parts."""

import pytest

import reductions
from bnsl_hardness.controls import controls_of, probes
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.provenance import by_experiment, recorded
from solvers.runtime.progress import Deadline


@pytest.mark.parametrize(("name", "sort"), [("clique", "edge"), ("set-cover", "membership")])
def test_both_sources_agree_on_the_entries_that_a_fact_became(name, sort):
    reduction = reductions.get(name)
    source = example_for(reduction)
    image = reduction(source)

    def entries(provenance):
        became = {origin: parts for origin, parts in provenance.became().items() if origin.sort == sort}
        return {origin: {part for part in parts if part.sort == "entry"} for origin, parts in became.items()}

    tried = by_experiment(reduction, source, image, probes(source, controls_of(source)), Deadline(None))
    assert entries(recorded(source, image)) == entries(tried) != {}
