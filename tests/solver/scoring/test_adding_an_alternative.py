"""What docs/adding-an-alternative.md says can and cannot move the other scores."""

from copy import deepcopy

import pytest
from pytest import approx

import weighpoint
from solver.files.formats.project_json import document_of
from tests.builders import flat_project


def by_references(**settings):
    return document_of(flat_project(8, 2, experts=2)) | {"format": 3, "every_answer": True} | settings


def without_part_three(document):
    return document | {"experts": [expert | {"comparisons": {}} for expert in document["experts"]]}


def with_a_gap(document):
    for expert in document["experts"]:
        expert["ratings"]["Criterion 1"].pop("Option 1")
    return document


def with_a_price(worth):
    document = by_references(scoring="scale")
    price = {"name": "Criterion 1", "better": "higher", "values": {f"Option {n}": 10 * n for n in range(1, 9)}}
    document["criteria"][0] = price | ({"worth": worth} if worth else {})
    for expert in document["experts"]:
        expert["ratings"].pop("Criterion 1")
    return without_part_three(document)


def with_a_new_best(document):
    document = deepcopy(document)
    document["alternatives"].append({"name": "New"})
    for ratings in (ratings for expert in document["experts"] for ratings in expert["ratings"].values()):
        ratings["New"] = 100
    for criterion in document["criteria"]:
        if "values" in criterion:
            criterion["values"]["New"] = 100
    return document


CASES = {
    "finished comparisons": (by_references(), False),
    "a fixed scale": (without_part_three(by_references(scoring="scale")), False),
    "a line with fixed ends": (with_a_price([[10, 0], [80, 1]]), False),
    "an assumed straight line": (without_part_three(by_references()), True),
    "a missing rating": (with_a_gap(without_part_three(by_references(scoring="scale"))), True),
    "the ratio rule": (with_a_price("ratio"), True),
    "floating ends": (with_a_price(None), True),
}


@pytest.mark.parametrize("case", CASES)
def test_whether_a_new_best_alternative_moves_the_others(case):
    document, moves = CASES[case]
    before, after = weighpoint.solve(document), weighpoint.solve(with_a_new_best(document))
    others = {name: score for name, score in after.scores.items() if name != "New"}
    assert next(iter(after.scores)) == "New" and after.weights == before.weights
    assert (others != approx(before.scores, abs=1e-12)) == moves
