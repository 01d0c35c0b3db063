"""Studies with gaps, and figures that changed after they were compared."""

import copy
import io
import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.method.pooling import Pooling
from solver.solve import solve
from tests.builders import flat_project
from tests.solver.robustness.test_robustness import one_step_away

# Made-up studies, with figures from a separate implementation of the method.
STUDIES = json.loads((Path(__file__).parents[2] / "data" / "studies.json").read_text())
each_study = pytest.mark.parametrize("study", STUDIES, ids=lambda study: study["about"])


def study_about(words):
    return copy.deepcopy(next(study["project"] for study in STUDIES if words in study["about"]))


def codes(found, key="warnings"):
    return [entry["code"] for entry in found.to_dict()[key]]


@each_study
def test_each_study_gives_its_figures(study):
    found, expected = weighpoint.solve(study["project"]), study["expected"]
    assert found.weights == approx(expected["weights"], abs=1e-7)
    assert found.scores == approx(expected["scores"], abs=1e-7)
    assert {entry["name"]: entry["known"] for entry in found.to_dict()["ranking"]} == approx(
        expected["known"], abs=1e-7
    )
    assert found.to_dict()["unrated"] == expected["unrated"]


@each_study
def test_each_study_survives_both_project_formats(study):
    project = read_document(study["project"]).project
    assert read_document(document_of(project)).project == project
    assert read_file(write_project_workbook(project), "p.xlsx").project == project


@each_study
def test_each_study_is_reported_with_what_was_assumed(study, tmp_path):
    found = weighpoint.solve(study["project"], robustness=True)
    json.dumps(found.to_dict(), allow_nan=False)
    found.to_excel(tmp_path / "out.xlsx")
    book = load_workbook(io.BytesIO((tmp_path / "out.xlsx").read_bytes()))
    summary = [cell.value for cell in book["Summary"]["A"]]
    assert all(assumption in summary and assumption in repr(found) for assumption in found.assumptions)
    assert ("Assumptions" in book.sheetnames) == bool(found.assumptions)


@pytest.mark.parametrize(
    ("words", "assumed"),
    [
        ("only weighs", []),
        ("one expert skipped", ["missing_cells", "unrated"]),
        ("no comparison", ["typed_weights", "straight_line", "unscored_criterion"]),
        ("compared directly", []),
    ],
)
def test_what_is_reported_as_assumed(words, assumed):
    assert codes(weighpoint.solve(study_about(words)), "assumptions") == assumed


def test_for_finished_experts_every_answer_changes_nothing(suppliers):
    assert solve(replace(suppliers, every_answer=True)).panel.scores.tolist() == solve(suppliers).panel.scores.tolist()


def test_straight_lines_alone_keep_the_warehouse_shortlist(warehouse):
    found = solve(replace(warehouse, every_answer=True, experts=(replace(warehouse.experts[0], comparisons={}),)))
    names = {warehouse.alternative_names[at] for at in found.shortlist}
    assert names == {"Vapi", "Palsana", "Morbi", "Ankleshwar", "Makarpura"}


def test_a_straight_line_needs_half_of_the_ratings_that_were_asked():
    def study(**more):
        expert = {"name": "E", "ratings": {"C": {"A": 10, "B": 30}}, **more}
        return {"every_answer": True, "criteria": ["C"], "alternatives": list("ABXYZ"), "experts": [expert]}

    with pytest.raises(InputError, match="nothing to solve"):
        weighpoint.solve(study())
    assert weighpoint.solve(study(cannot_judge={"C": ["Z"]})).scores == approx({"B": 0.9, "A": 0.1})


def test_two_values_are_both_kept_only_with_every_answer():
    found = weighpoint.weights([1, 3, 4], [2, 5, 1], method="crisp-linear", every_answer=True)
    assert (*found.weights, found.error, found.cr) == approx((0.575, 0.3, 0.125, 0.325, 0.9167), abs=5e-5)
    assert codes(found)[0] == "two_values"
    strict = weighpoint.solve(study_about("two values") | {"every_answer": False})
    assert [entry["name"] for entry in strict.to_dict()["experts"]] == ["E2"]
    assert "is 5 in best-to-others but 4" in strict.warnings[0] and "--every-answer" in strict.warnings[0]


def test_a_named_ends_own_cell_is_ignored_with_a_note():
    comparison = {"best": "A", "worst": "B", "best_to_others": {"A": 9, "B": 9}}
    study = {"every_answer": True, "criteria": ["A", "B"], "experts": [{"name": "E", "importance": [comparison]}]}
    found = weighpoint.solve(study)
    assert found.weights == approx({"A": 0.9, "B": 0.1}) and "That cell was ignored" in found.warnings[0]


def test_an_expert_who_has_done_their_own_part_has_finished():
    study = study_about("only weighs") | {"every_answer": False}
    parts = [{"judges": []}, {"weighs": False, "judges": ["Rent", "Noise"]}, {"cannot_judge": {"Rent": "all"}}]
    study["experts"] = [expert | part for expert, part in zip(study["experts"], parts, strict=True)]
    assert weighpoint.solve(study).scores == approx(STUDIES[0]["expected"]["scores"], abs=1e-7)


def rent_study(values, better="lower", **comparison):
    """On the figures 1000 and 2000 the priorities are exactly .9 and .1."""
    answers = {"best": "A", "worst": "B", "best_to_others": {"B": 9}, "figures": {"A": 1000, "B": 2000}} | comparison
    criterion = {"name": "Rent", "better": better, "values": values}
    experts = [{"name": "E", "comparisons": {"Rent": answers}}]
    return {"format": 2, "references": 2, "criteria": [criterion], "alternatives": list(values), "experts": experts}


@pytest.mark.parametrize(
    ("rent", "priority", "warned"),
    [(1500, 0.5, False), (950, 0.94, False), (800, 1.06, True), (10, 1.1, True), (2100, 0.02, False), (9000, 0, True)],
)
def test_a_value_is_read_off_the_line_that_was_compared(rent, priority, warned):
    found = weighpoint.solve(rent_study({"A": rent, "B": 2000}))
    assert found.scores == approx({"A": priority, "B": 0.1})
    assert codes(found) == ["beyond_line"] * warned


def test_a_newcomer_beyond_the_extremes_leaves_nobody_out():
    study = rent_study({"A": 1000, "B": 2000, "New": 900}, figures={})
    assert weighpoint.solve(study).scores["New"] == approx(0.98)
    again = document_of(read_document(study).project)
    assert again["format"] == 2 and "figures" not in again["experts"][0]["comparisons"]["Rent"]


@pytest.mark.parametrize(("better", "asked_as"), [("higher", "lower"), ("lower", "rated"), ("lower", "compared")])
def test_a_comparison_lapses_when_its_criterion_turns_or_changes_kind(better, asked_as):
    study = rent_study({"A": 1000, "B": 2000}, better, asked_as=asked_as)
    with pytest.raises(InputError, match="comparison of references is missing"):
        weighpoint.solve(study)
    found = weighpoint.solve(study | {"every_answer": True})
    assert "comparison_outdated" in codes(found) and codes(found, "assumptions") == ["straight_line"]


def test_a_comparison_that_fits_the_new_direction_stands():
    assert weighpoint.solve(rent_study({"A": 1000, "B": 2000}, asked_as="higher")).scores["A"] == approx(0.9)


def simulation_of(study):
    return Analysis(solve(read_document(study).project)).simulation


def test_draws_do_not_run_off_the_end_of_a_steep_line():
    ratings = {name: [likely - 10, likely, likely + 10] for name, likely in zip("ABC", (81, 80, 40), strict=True)}
    comparison = {"best_to_others": {"A": 1, "B": 3, "C": 8}, "others_to_worst": {"A": 8, "B": 3, "C": 1}}
    expert = {"name": "E", "ratings": {"X": ratings}, "comparisons": {"X": comparison}}
    drawn = simulation_of({"criteria": ["X"], "alternatives": list("ABC"), "experts": [expert]})
    assert drawn.intervals[0] == approx([0.20, 0.78], abs=0.01)


@pytest.mark.parametrize(("better", "position"), [("higher", 0.25), ("lower", 0.75)])
def test_an_assumed_line_is_bent_in_each_draw(better, position):
    criterion = {"name": "X", "better": better, "values": {"A": 0, "B": 25, "C": 100}}
    drawn = simulation_of({"every_answer": True, "criteria": [criterion], "alternatives": list("ABC")})
    # The 5% and 95% points of a power that is log-uniform between 1/2 and 2 are 2^∓0.9.
    expected = [(1 + 8 * position ** (2**exponent)) / 15 for exponent in (0.9, -0.9)]
    assert drawn.intervals[1] == approx(expected, abs=0.003)


def test_missing_cells_and_weights_are_drawn_at_random():
    criteria = [
        {"name": "X", "better": "higher", "values": {"A": 1, "B": 1, "C": 1}},
        {"name": "Y", "better": "higher", "values": {"A": 0, "B": 1}},
    ]
    drawn = simulation_of({"every_answer": True, "criteria": criteria, "alternatives": list("ABC")})
    assert np.quantile(drawn.weights[:, 0], [0.1, 0.5, 0.9]) == approx([0.1, 0.5, 0.9], abs=0.02)  # flat
    like_a, like_b = (np.isclose(drawn.scores[:, 2], drawn.scores[:, other]) for other in (0, 1))
    assert (like_a | like_b).all() and like_a.mean() == approx(0.5, abs=0.02)


def with_gaps(seed):
    rng = random.Random(seed)
    project = flat_project(7, 3, experts=3, seed=seed)

    def thinned(expert):
        comparisons = {leaf: answers for leaf, answers in expert.comparisons.items() if rng.random() < 0.6}
        needed = {(leaf, name) for leaf, answers in comparisons.items() for name in answers.items}
        ratings = {
            leaf: {name: value for name, value in rows.items() if (leaf, name) in needed or rng.random() < 0.5}
            for leaf, rows in expert.ratings.items()
        }
        importance = expert.importance if rng.random() < 0.7 else {}
        return replace(
            expert, comparisons=comparisons, ratings=ratings, importance=importance, weight=rng.randint(1, 4)
        )

    experts = tuple(map(thinned, project.experts))
    pooling = rng.choice([Pooling.ARITHMETIC, Pooling.GEOMETRIC])
    return replace(project, shortlist=3, every_answer=True, pooling=pooling, experts=experts)


def outcome(result):
    names = result.project.alternative_names
    return names[result.panel.order[0]], {names[at] for at in result.shortlist}


def test_decisive_answers_and_experts_with_gaps_against_solving_again():
    decisive = pivotal = 0
    for seed in range(6):
        project, memo = with_gaps(seed), {}
        analysis = Analysis(solve(project, memo), memo)
        before = outcome(analysis.result)
        assert len(analysis.decisive) == sum(
            outcome(solve(other, memo)) != before for _, other in one_step_away(project)
        )
        others = [replace(project, experts=project.experts[:at] + project.experts[at + 1 :]) for at in range(3)]
        assert list(map(bool, analysis.without_each)) == [outcome(solve(other, memo)) != before for other in others]
        decisive += len(analysis.decisive)
        pivotal += sum(map(bool, analysis.without_each))
    assert decisive and pivotal


def test_the_word_for_agreement_allows_for_chance():
    def expert(name, bo, ow):
        rows = {
            "best_to_others": dict(zip("ABCD", bo, strict=True)),
            "others_to_worst": dict(zip("ABCD", ow, strict=True)),
        }
        return {"name": name, "importance": [rows]}

    # The ranks 1, 2, 3, 4 and 2, 4, 1, 3 are uncorrelated, which gives a W of 1/2.
    experts = [expert("One", (1, 2, 4, 8), (8, 4, 2, 1)), expert("Two", (2, 8, 1, 4), (4, 1, 8, 2))]
    assert "agree hardly at all on the order of the criteria (Kendall's W 0.50)" in repr(
        weighpoint.solve({"criteria": list("ABCD"), "experts": experts})
    )
