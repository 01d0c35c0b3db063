"""The best set, against the published cases and against trying every set."""

import json
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import highspy
import numpy as np
import pytest
from scipy.optimize import Bounds as Box
from scipy.optimize import LinearConstraint, milp

import weighpoint
from solver.choosing.chances import chances_of
from solver.choosing.decision import decide
from solver.choosing.explanation import Explanation
from solver.errors import InputError, OutOfTimeError
from solver.files.formats.project_json import document_of
from solver.files.reading import read_path
from solver.project import size_limits
from solver.project.choice import Bounds, Choice
from solver.project.value import Alternative, Criterion, Project
from solver.report.lp_files import choice_lp
from solver.report.sections.choice import verdict
from solver.robustness.simulation import simulate
from solver.solve import solve

CASES = json.loads((Path(__file__).parents[2] / "data" / "choices.json").read_text())


def with_facts(warehouse, choice):
    document = document_of(warehouse) | {"format": 2, "choice": choice}
    for entry in document["alternatives"]:
        entry["facts"] = dict(CASES["facts"][entry["name"]])
    return document


@pytest.mark.parametrize("case", CASES["cases"])
def test_the_worked_cases(warehouse, case):
    solution = weighpoint.solve(with_facts(warehouse, case["choice"]))
    assert sorted(solution.chosen) == case["expected"]["chosen"]
    assert solution.to_dict()["choice"]["score"] == pytest.approx(case["expected"]["score"], abs=1e-8)
    assert solution.scores == weighpoint.solve(document_of(warehouse)).scores


def measured(worth, facts, choice, spread=0):
    """A project whose scores rise evenly with `worth`."""
    names = [f"A{number:04}" for number in range(len(worth))]
    values = {name: (value - spread, value, value + spread) for name, value in zip(names, worth, strict=True)}
    alternatives = tuple(Alternative(name, facts=own) for name, own in zip(names, facts, strict=True))
    criteria = (Criterion("Worth", better="higher", values=values),)
    return Project(criteria=criteria, alternatives=alternatives, every_answer=True, choice=choice)


def random_project(rng):
    """Few distinct worths, so that sums tie; and tenths, which floats do not add exactly."""
    count = rng.randint(2, 8)
    facts = [
        {"Cost": rng.randint(-1, 9) / 10, "Zone": rng.choice("ABC"), "Area": rng.randint(1, 4)} for _ in range(count)
    ]
    names = rng.sample([f"A{number:04}" for number in range(count)], 2)

    def maybe(*entries):
        return tuple(entry for entry in entries if rng.random() < 0.35)

    choice = Choice(
        rng.choice([None, 1, 2, 3, 4]),
        (Bounds("Cost", at_most=rng.randint(0, 15) / 10), *maybe(Bounds("Area", at_least=rng.randint(1, 9)))),
        maybe(Bounds("Zone", at_least=1), Bounds("Zone", at_most=rng.randint(1, 2))),
        maybe(Bounds("Area", at_least=2), Bounds("Worth", at_most=3)),
        maybe(names[0]),
        maybe(names[1]),
    )
    return measured([float(rng.randint(1, 4)) for _ in range(count)], facts, choice, spread=0.9)


def checks_of(project):
    """Each limit's words, with a test of a set of alternatives, written out from the definitions."""
    choice, checks = project.choice, {}

    def fact(entry, name):
        return project.criteria[0].values[entry.name][1] if name == "Worth" else entry.facts[name]

    def within(value, side, figure):
        return value <= Fraction(str(figure)) if side == "at most" else value >= Fraction(str(figure))

    def add(kind, of, side, figure):
        zones = {fact(entry, of) for entry in project.alternatives}
        words = {"totals": "Total", "each": "From each", "needs": "Only those with"}[kind]
        checks[f"{words} {of} {side} {figure:g}"] = {
            "totals": lambda taken: within(sum(Fraction(str(fact(entry, of))) for entry in taken), side, figure),
            "each": lambda taken: all(within([fact(e, of) for e in taken].count(z), side, figure) for z in zones),
            "needs": lambda taken: all(within(fact(entry, of), side, figure) for entry in taken),
        }[kind]

    for kind, bounds in choice.bounds():
        add(
            kind, bounds.of, *(("at least", bounds.at_least) if bounds.at_most is None else ("at most", bounds.at_most))
        )
    if choice.count:
        checks[f"Choose at most {choice.count}"] = lambda taken: len(taken) <= choice.count
    for name in choice.include:
        checks[f"Always take {name}"] = lambda taken, name=name: name in [entry.name for entry in taken]
    for name in choice.exclude:
        checks[f"Never take {name}"] = lambda taken, name=name: name not in [entry.name for entry in taken]
    return checks


def fitting_sets(result, checks):
    """By places in the ranking, the best first."""
    ranked = [result.project.alternatives[index] for index in result.panel.order]
    every = (places for size in range(len(ranked) + 1) for places in combinations(range(len(ranked)), size))
    fitting = [places for places in every if all(check([ranked[place] for place in places]) for check in checks)]
    return sorted(fitting, key=lambda places: (-round(total(result, places), 9), (*places, len(ranked))))


def total(result, places):
    return sum(result.panel.scores[result.panel.order[place]] for place in places)


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.slow
def test_small_cases_agree_with_trying_every_set(seed):
    project = random_project(random.Random(seed))
    result, checks = solve(project), checks_of(project)
    if fitting := fitting_sets(result, checks.values()):
        assert decide(result).chosen == fitting[0]
        return
    with pytest.raises(InputError, match="No set of alternatives meets") as refusal:
        decide(result)
    named = re.findall("“(.*?)”", str(refusal.value))
    assert not fitting_sets(result, [checks[text] for text in named])
    assert all(fitting_sets(result, group) for group in combinations(checks.values(), len(named) - 1))


def feasible_cases(count):
    for seed in range(count):
        project = random_project(random.Random(seed))
        if fitting_sets(solve(project), checks_of(project).values()):
            yield seed


@pytest.mark.parametrize("seed", list(feasible_cases(30)))
def test_reasons_next_best_sets_and_budgets_agree_with_trying_every_set(seed):
    project = random_project(random.Random(seed))
    result, checks = solve(project), checks_of(project)
    fitting, explanation = fitting_sets(result, checks.values()), Explanation(decide(result))
    following = [total(result, found.chosen) for found in explanation.next_best]
    assert following == pytest.approx([total(result, places) for places in fitting[1:4]])
    for place in set(range(len(project.alternatives))) - set(fitting[0]):
        having, reason = [places for places in fitting if place in places], explanation.why_not(place)
        assert bool(reason.barred_by) == (not having)
        assert not having or total(result, reason.instead.chosen) == pytest.approx(total(result, having[0]))
    budget = explanation.decision.limits.budgets[0]
    unlimited = fitting_sets(result, [check for text, check in checks.items() if text != budget.limit.text])
    costs = {places: explanation.decision.totals(places)["Cost"] for places in unlimited}
    for purchase in explanation.curve(budget):
        best = next(places for places in unlimited if costs[places] <= purchase.cost)
        assert purchase.score == pytest.approx(total(result, best))
    dearer = [costs[places] for places in unlimited if total(result, places) > total(result, fitting[0]) + 1e-9]
    step = explanation.next_step(budget)
    assert (step and step.cost) == min(dearer, default=None)


@pytest.mark.parametrize("seed", range(8))
def test_hundreds_of_alternatives_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    worth, zones = rng.uniform(1, 100, 400), rng.integers(0, 6, 400)
    costs = (worth * (seed % 2) + rng.uniform(5, 100, 400)).round()
    facts = [{"Cost": cost, "Zone": f"Z{zone}"} for cost, zone in zip(costs.tolist(), zones, strict=True)]
    result = solve(measured(worth.tolist(), facts, Choice(12, (Bounds("Cost", at_most=400),), (Bounds("Zone", 1, 3),))))
    rules = [LinearConstraint(np.ones(400), ub=12), LinearConstraint(costs, ub=400)]
    rules.append(LinearConstraint(zones == np.arange(6)[:, None], 1, 3))
    best = milp(
        -1000 * result.panel.scores, constraints=rules, integrality=1, bounds=Box(0, 1), options={"mip_rel_gap": 0}
    )
    assert decide(result).score == pytest.approx(-best.fun / 1000, abs=1e-8)


def test_among_many_equals_the_first_by_name_are_taken():
    facts = [{"Cost": 9.0 if number < 70 else 1.0} for number in range(200)]
    result = solve(measured([5.0] * 200, facts, Choice(3, (Bounds("Cost", at_most=11),))))
    assert decide(result).chosen == (0, 70, 71)


def test_one_unit_over_a_large_budget_does_not_fit():
    facts = [{"Cost": 5e11 + 1}, {"Cost": 5e11}, {"Cost": 5e11}, {"Cost": 5e11}]
    assert decide(solve(measured([9.0, 8.0, 7.0, 1.0], facts, Choice(2, (Bounds("Cost", at_most=1e12),))))).chosen == (
        1,
        2,
    )


def test_chances_are_the_share_of_draws_that_each_wins(monkeypatch):
    facts = [{"Cost": cost} for cost in (6.0, 5.0, 3.0, 2.0, 99.0)]
    result = solve(measured([19.0, 18.0, 15.0, 11.0, 1.0], facts, Choice(2, (Bounds("Cost", at_most=8),)), spread=4))
    decision, simulation = decide(result), simulate(result)
    sets = [(0, 3), (1, 2), (1, 3), (2, 3)]
    winners = np.argmax([simulation.scores[:, places].sum(axis=1) for places in sets], axis=0)
    taken = np.array([[place in sets[winner] for place in range(5)] for winner in winners])
    assert chances_of(decision, simulation).by_place == pytest.approx(taken.mean(axis=0))
    monkeypatch.setattr("solver.choosing.chances.MOST_LISTED_SETS", 0)
    solved = chances_of(decision, simulation)
    assert solved.by_place == pytest.approx(taken[: solved.draws].mean(axis=0))


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        (
            {"totals": [{"of": "Cots", "at_most": 9}]},
            "“Cots” is not one of the facts or measured criteria. Did you mean",
        ),
        ({"totals": [{"of": "Zone", "at_most": 9}]}, "It needs numbers, but “Zone” holds labels, such as “B” for Vapi"),
        ({"needs": [{"of": "Area", "at_least": 4}]}, "“Area” is missing for “Aslali”"),
        ({"include": ["Vapi"], "exclude": ["vapi"]}, "“Vapi” cannot be both included and excluded"),
        ({"include": ["Vapy"]}, "choice → include → Vapy: “Vapy” is not one of the alternatives"),
        ({"count": -1}, "choice → count: this should be greater than or equal to 0"),
        ({"each": [{"of": "Zone"}]}, "a limit needs at_least or at_most"),
        (
            {"count": 2, "totals": [{"of": "Cost", "at_most": 330}], "each": [{"of": "Zone", "at_least": 1}]},
            "meets these limits together: “Choose at most 2” and “From each Zone at least 1”.",
        ),
    ],
)
def test_bad_limits_are_named(warehouse, choice, message):
    document = with_facts(warehouse, choice)
    del document["alternatives"][0]["facts"]["Area"]
    with pytest.raises(InputError, match=re.escape(message)):
        weighpoint.solve(document)


def test_whoever_is_ruled_out_needs_no_other_fact(warehouse):
    document = with_facts(warehouse, {"count": 1, "exclude": ["Vapi"], "totals": [{"of": "cost", "at_most": 90}]})
    next(entry for entry in document["alternatives"] if entry["name"] == "Vapi")["facts"] = {}
    choice = weighpoint.solve(document).to_dict()["choice"]
    assert (choice["chosen"], choice["totals"], choice["ruled_out"]) == (["Palsana"], {"Cost": 90}, ["Vapi"])


def hard_result():
    """A subset-sum on several totals at once, which no solver proves quickly."""
    rng = np.random.default_rng(1)
    costs = rng.integers(1, 10**6, (200, 8))
    facts = [{f"Cost {n}": float(cost) for n, cost in enumerate(row)} for row in costs]
    totals = tuple(Bounds(f"Cost {n}", at_most=float(costs[:, n].sum() // 3)) for n in range(8))
    return solve(measured(costs.sum(axis=1).astype(float).tolist(), facts, Choice(200, totals)))


def test_a_search_that_runs_out_of_time_gives_its_gap_and_is_not_called_best(monkeypatch):
    monkeypatch.setattr(size_limits, "CHOOSING_SECONDS", 2)
    decision = decide(hard_result())
    assert not decision.is_optimal and 0 < decision.gap < 1
    assert all(rule.holds(decision.chosen) for rule in decision.limits.rules)
    assert "This is the best set found, with a gap of" in " ".join(verdict(decision))


def test_no_set_in_the_time_is_not_called_a_conflict(monkeypatch):
    monkeypatch.setattr(size_limits, "CHOOSING_SECONDS", 0)
    with pytest.raises(OutOfTimeError):
        decide(hard_result())


def test_the_model_file_solves_to_the_same_total(tmp_path):
    project = read_path(weighpoint.example("budget")).project
    result = solve(replace(project, choice=Choice(5, (Bounds("Cost", at_most=330),))))
    (tmp_path / "choice.lp").write_text(choice_lp(result))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "choice.lp"))
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(CASES["cases"][0]["expected"]["score"], abs=1e-8)
