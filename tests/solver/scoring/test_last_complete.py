"""Comparisons that go on counting in their last complete form."""

import copy
import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.method.pooling import Pooling
from solver.project.readiness import among
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from solver.robustness.decisive import without_each_expert
from solver.robustness.moved_answers import checks_within_reach, moved_answers, scores_with
from solver.solve import solve
from tests import oracles
from tests.builders import flat_project, plausible_answers
from tests.solver.scoring.test_gaps import codes

# Made-up studies, with figures from a separate implementation of the method.
CHANGES = json.loads((Path(__file__).parents[2] / "data" / "changes.json").read_text())
each_change = pytest.mark.parametrize("change", CHANGES, ids=lambda change: change["about"])


def change_about(words):
    return copy.deepcopy(next(change["project"] for change in CHANGES if words in change["about"]))


@each_change
def test_the_worked_cases(change):
    found = weighpoint.solve(change["project"], robustness=True)
    assert found.weights == approx(change["expected"]["weights"], abs=1e-6)
    assert found.scores == approx(change["expected"]["scores"], abs=1e-6)


@each_change
def test_both_files_hold_it_whole(change):
    project = read_document(change["project"]).project
    assert read_document(document_of(project)).project == project
    assert read_file(write_project_workbook(project), "project.xlsx").project == project
    assert document_of(project)["format"] == (3 if "last_complete" in json.dumps(change) else 2)


@pytest.mark.parametrize(
    ("words", "assumed", "asked"),
    [
        ("nobody has answered on it", ["even_share"], ["E1", "E2", "E3"]),
        ("once one expert has", ["newcomer_weight"], ["E2", "E3"]),
        ("least important was removed", [], []),
        ("another best and left", [], ["E2"]),
        ("a reference was removed", [], []),
    ],
)
def test_what_is_assumed_and_who_is_asked(words, assumed, asked):
    document = change_about(words)
    assert codes(weighpoint.solve(document), "assumptions") == assumed
    assert [name for name in ("E1", "E2", "E3") if weighpoint.next_step(document, name)] == asked


def test_where_only_finished_experts_count_a_newcomer_alone_leaves_them_out():
    def as_released(words):
        document = change_about(words) | {"every_answer": False}
        return [expert["name"] for expert in weighpoint.solve(document).to_dict()["experts"]]

    assert as_released("once one expert has") == ["E1"]
    for words in ("least important was removed", "another best and left", "a reference was removed"):
        assert as_released(words) == ["E1", "E2", "E3"]


def test_an_unfinished_change_is_named():
    warnings = weighpoint.solve(change_about("another best and left")).to_dict()["warnings"]
    (message,) = [warning["message"] for warning in warnings if warning["code"] == "change_unfinished"]
    assert message == "E2, Criteria: new answers are not complete yet, so the earlier ones count."


def test_a_newer_complete_form_replaces_the_earlier_one():
    document = change_about("once one expert has")
    first, second = (expert["importance"][0] for expert in document["experts"][:2])
    first["last_complete"] = second["last_complete"]
    assert weighpoint.solve(document).weights["Added"] == approx(0.55543, abs=1e-6)


@pytest.mark.parametrize(
    ("key", "message"), [("best_to_others", "must be a complete comparison"), ("figures", "needs a figure")]
)
def test_an_earlier_form_that_is_not_whole_is_refused(key, message):
    document = change_about("a reference was removed")
    earlier = document["experts"][0]["comparisons"]["Price"]["last_complete"]
    del earlier[key]["Bid B" if key == "best_to_others" else "Bid C"]
    with pytest.raises(InputError, match=f"last_complete.*{message}"):
        read_document(document)


def after_a_change(earlier, items):
    return replace(among(earlier, items), last_complete=earlier)


def changed_panel(rng, pooling=Pooling.ARITHMETIC):
    """Each of four experts compared their own list of criteria, and only some have today's."""
    project = replace(flat_project(5, 4, experts=4, seed=rng.randrange(999)), every_answer=True, pooling=pooling)
    today, experts = project.groups[None], []
    for expert in project.experts:
        items = rng.sample([*today, "Gone"], rng.randint(3, 5))
        answers = after_a_change(plausible_answers(rng, items), today)
        experts.append(replace(expert, weight=rng.randint(1, 3), importance={None: answers}))
    return replace(project, experts=tuple(experts))


@pytest.mark.parametrize("seed", range(6))
def test_any_mix_of_earlier_forms_is_pooled_by_the_rule(seed):
    project = changed_panel(random.Random(seed))
    forms = [(expert.weight, expert.importance[None].last_complete) for expert in project.experts]
    assert solve(project).panel.leaf_weights == approx(
        oracles.pooled_after_changes(forms, project.groups[None]), abs=1e-4
    )


@pytest.mark.parametrize("pooling", [Pooling.ARITHMETIC, Pooling.GEOMETRIC])
@pytest.mark.parametrize("seed", range(3))
def test_leaving_out_an_expert_or_moving_an_answer_agrees_with_solving_afresh(seed, pooling):
    project = changed_panel(random.Random(seed), pooling)
    result = solve(project)
    for left_out, pool in zip(project.experts, without_each_expert(result), strict=True):
        others = replace(project, experts=tuple(expert for expert in project.experts if expert is not left_out))
        assert pool.scores({}, {}).scores == approx(solve(others).panel.scores)
    steps = [step for who, check in checks_within_reach(result) for step in moved_answers(who, check, project.options)]
    for step in steps[::37]:
        if step.check.criterion is None:
            experts = list(project.experts)
            comparison = step.check.comparison.with_answer(step.more, step.less, step.given, step.moved)
            moved = after_a_change(Answers.of(step.check.answers.items, comparison), project.groups[None])
            experts[step.expert] = replace(experts[step.expert], importance={None: moved})
            afresh = solve(replace(project, experts=tuple(experts)))
            weights = afresh.experts[step.expert].checks[0].weights
            assert scores_with(result, step.expert, step.check, weights) == approx(afresh.panel.scores)
    assert Analysis(result).simulation.weights.sum(axis=1) == approx(1)


@pytest.mark.parametrize("lists", [("ABCD", "ABC"), ("ABCDX", "BCX"), ("ABD", "ABC")])
def test_a_compared_leaf_goes_by_the_rules_for_criteria(lists):
    rng, today = random.Random(1), tuple("ABCD")
    forms = [(weight, plausible_answers(rng, list(items))) for weight, items in enumerate(lists, 1)]
    experts = [
        Expert(f"E{weight}", weight, comparisons={"Look": after_a_change(form, today)}) for weight, form in forms
    ]
    project = Project(
        every_answer=True,
        criteria=(Criterion("Look", compared=True),),
        alternatives=tuple(map(Alternative, today)),
        experts=tuple(experts),
    )
    result = solve(project)
    assert result.panel.scores == approx(np.array(oracles.pooled_after_changes(forms, today)), abs=1e-4)
    assert "newcomer_weight" in [notice.code for notice in result.assumptions]
