"""Formulas in DIMACS CNF: a header, then literals, with a 0 after each clause."""

import re

from problems.errors import InputError
from problems.formats.readers.contents import Contents
from problems.formats.readers.graphs.dimacs import COMMENTS, header
from problems.formats.text.document import Document
from problems.formula import Formula
from problems.shapes.formulas import FormulaShape
from problems.size_limits import require_within

_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")
_SATLIB_ENDING = re.compile(r"(?m)^[ \t]*%\s*\n[ \t]*0[ \t]*$(?=(?:\s*+[cC#%].*+)*+\s*+\Z)")


def resembles(document: Document) -> bool:
    return document.wanted == "formula" and all(word.lstrip("-").isdigit() for word in document.head[-1].split())


def read(document: Document) -> list[Contents]:
    # SATLIB's last 0 would be an empty clause, and make each of its formulas unsatisfiable.
    document.text = _SATLIB_ENDING.sub("", document.text)
    rows = document.rows(COMMENTS)
    word, variables, announced = header(document, rows, "p cnf 3 2")
    if word != "cnf":
        other = "weighted clauses, which are not read" if word == "wcnf" else "no formula in CNF"
        raise InputError(f"a 'p {word}' file holds {other}; the header must be 'p cnf'")
    require_within("vertices", variables, "the number of variables")
    require_within("clauses", announced, "the number of clauses")
    clauses: list[list[int]] = []
    clause: list[int] = []
    for row in rows:
        if row[0].lower() == "p":
            raise InputError("a second header: a file holds one formula")
        for literal in (_literal(text, variables) for text in row):
            if literal:
                clause.append(literal)
            else:
                clauses.append(clause)
                clause = []
    ends_within_a_line = not document.text.rstrip(" \t").endswith("\n")
    if clause:
        if ends_within_a_line or len(clauses) + 1 != announced:
            raise InputError(f"clause {len(clauses) + 1} of {announced} has no closing 0; is the file cut short?")
        document.note("the last clause has no closing 0; if the file was cut short, literals are missing")
        clauses.append(clause)
    if len(clauses) < announced and ends_within_a_line:
        raise InputError(f"the file ends within a line after {len(clauses)} of {announced} clauses, so it is cut short")
    if len(clauses) > announced and not clauses[-1]:
        raise InputError(f"a lone 0 is the empty clause, but the header announces only {announced} clauses")
    if len(clauses) != announced:
        cut = "; if the file was cut short, clauses are missing" if len(clauses) < announced else ""
        document.note(f"the header announces {announced} clauses, but the file lists {len(clauses)}{cut}")
    require_within("clauses", len(clauses), "the number of clauses")
    return [Contents(shape=FormulaShape, usual_problem="sat", value=Formula(variables, clauses))]


def _literal(word: str, variables: int) -> int:
    word = word.replace("\N{MINUS SIGN}", "-")
    if not _LITERAL.fullmatch(word):
        raise InputError(f"expected a literal, such as 3 or -3, but found {word[:40]!r}")
    if abs(literal := int(word)) > variables:
        raise InputError(f"unknown variable {abs(literal)}: the header announces {variables}")
    return literal
