from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import kstest, triang

import weighpoint
from solver.analysis import Analysis
from solver.method.interpolation import interpolate, read_off_lines
from solver.robustness.ranges import crossings
from solver.robustness.sampling import triangular
from solver.robustness.simulation import draws_for, simulate
from solver.solve import solve
from tests.builders import flat_project

SITES = ["Vapi", "Palsana", "Ankleshwar", "Morbi", "Makarpura", "Changodar", "Sanand"]


def outcome(result):
    return result.panel.order[0], set(result.shortlist)


def test_warehouse_chances_and_ranges():
    found = weighpoint.solve(weighpoint.example("warehouse"), robustness=True)
    ranking, criteria = found.to_frame(), found.to_frame("criteria")
    assert list(ranking.loc[SITES, "first"]) == approx([0.90, 0.05, 0.03, 0.01, 0.01, 0, 0], abs=0.02)
    assert list(ranking.loc[SITES, "in_shortlist"]) == approx([1, 0.86, 0.72, 0.60, 0.52, 0.41, 0.39], abs=0.02)
    assert (ranking["first"].sum(), ranking["in_shortlist"].sum()) == approx((1, 5))
    assert criteria.loc["Labour and safety", "shortlist_range"][0] == approx(0.3965, abs=5e-5)
    assert criteria.loc["Labour and safety", "winner_range"][0] == approx(0.1127, abs=5e-5)
    assert criteria.loc["Infrastructure", "shortlist_range"][1] == approx(0.2726, abs=5e-5)


@pytest.mark.parametrize("corners", [(2, 3, 9), (2, 2, 9), (2, 9, 9)])
def test_draws_are_triangular(corners):
    drawn = triangular(np.array([corners, (4, 4, 4)], dtype=float), 20_000, np.random.default_rng(0))
    assert kstest(drawn[:, 0], triang((corners[1] - 2) / 7, 2, 7).cdf).pvalue > 0.01
    assert set(drawn[:, 1]) == {4}


def test_widening_min_and_max_widens_the_interval_but_not_the_score(warehouse):
    expert = warehouse.experts[0]
    wider = {
        name: {**rows, "Savli": (rows["Savli"][0] - 10, rows["Savli"][1], rows["Savli"][2] + 10)}
        for name, rows in expert.ratings.items()
    }
    before, after = solve(warehouse), solve(replace(warehouse, experts=(replace(expert, ratings=wider),)))
    savli = warehouse.alternative_names.index("Savli")
    assert np.ptp(simulate(after).intervals[savli]) > 1.5 * np.ptp(simulate(before).intervals[savli])
    assert after.panel.scores == approx(before.panel.scores)


def test_disagreement_shows_as_uncertainty():
    def expert(name, best, worst):
        return {"name": name, "importance": [{"best": best, "worst": worst, "best_to_others": {worst: 9}}]}

    # Shares are Dirichlet(1.5, .5), so A outweighs B when a Beta(1.5, .5) draw is above one half: 1/2 + 1/π.
    experts = [expert("One", "A", "B") | {"weight": 3}, expert("Two", "B", "A")]
    analysis = weighpoint.solve({"criteria": ["A", "B"], "experts": experts})._analysis
    assert analysis.simulation.outweighs(0, 1) == approx(0.5 + 1 / np.pi, abs=0.015)


def test_alternatives_that_tie_in_every_draw_share_the_chance():
    expert = {"name": "E", "ratings": {"C": dict.fromkeys("WXYZ", 5)}}
    found = weighpoint.solve(
        {"criteria": ["C"], "alternatives": list("WXYZ"), "shortlist": 2, "experts": [expert]}, robustness=True
    )
    assert found.to_frame()[["first", "in_shortlist"]].to_numpy().tolist() == [[0.25, 0.5]] * 4


def test_a_large_project_gets_fewer_draws():
    assert draws_for(solve(flat_project(200, 5))) == 10_000
    assert 200 <= draws_for(solve(flat_project(2000, 5))) < 10_000


@pytest.mark.parametrize("seed", range(4))
def test_stable_ranges_and_crossings_against_a_sweep(seed):
    result = solve(flat_project(9, 4, experts=2, seed=seed))
    weights, priorities = result.panel.leaf_weights, result.panel.crisp_priorities
    for leaf, stable in enumerate(Analysis(result).ranges):
        orders = []
        for weight in np.linspace(0, 1, 401):
            moved = weights * (1 - weight) / (1 - weights[leaf])
            moved[leaf] = weight
            orders.append(order := list(np.argsort(-(moved @ priorities))))
            assert (order[0] == outcome(result)[0]) == (stable.winner[0] <= weight <= stable.winner[1])
            assert (set(order[:5]) == outcome(result)[1]) == (stable.shortlist[0] <= weight <= stable.shortlist[1])
        swapped = sum(
            orders[-1].index(a) > orders[-1].index(b) for at, a in enumerate(orders[0]) for b in orders[0][at + 1 :]
        )
        assert len(crossings(result.panel, leaf, list(range(9)))) == swapped


def one_step_away(project):
    for place, expert in enumerate(project.experts):
        for part in ("importance", "comparisons"):
            for key, answers in getattr(expert, part).items():
                for pair, value in answers.pairs.items():
                    for moved in {max(1, value - 1), min(9, value + 1)} - {value}:
                        changed = {**getattr(expert, part), key: replace(answers, pairs={**answers.pairs, pair: moved})}
                        experts = (
                            *project.experts[:place],
                            replace(expert, **{part: changed}),
                            *project.experts[place + 1 :],
                        )
                        yield (place, key, pair, moved), replace(project, experts=experts)


@pytest.mark.parametrize("name", ["warehouse", "panel"])
def test_decisive_answers_against_solving_everything_again(name, warehouse, suppliers):
    project, memo = (
        warehouse if name == "warehouse" else replace(suppliers, shortlist=7, experts=suppliers.experts[:3]),
        {},
    )
    result = solve(project, memo)
    expected = {key for key, other in one_step_away(project) if outcome(solve(other, memo)) != outcome(result)}
    found = {
        (
            step.expert,
            step.check.criterion,
            (step.check.answers.items[step.more], step.check.answers.items[step.less]),
            step.moved,
        )
        for step, _ in Analysis(result, memo).decisive
    }
    assert found == expected != set()


def test_leaving_out_each_expert_against_solving_again():
    project = flat_project(12, 3, experts=4, seed=1)
    project = replace(project, experts=(replace(project.experts[0], weight=9), *project.experts[1:]))
    result = solve(project)
    others = [replace(project, experts=project.experts[:at] + project.experts[at + 1 :]) for at in range(4)]
    expected = [outcome(solve(other)) != outcome(result) for other in others]
    assert [bool(change) for change in Analysis(result).without_each] == expected
    assert set(expected) == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_chances_do_not_depend_on_the_experts_names_or_order(seed):
    project = flat_project(6, 3, experts=4, seed=seed)
    renamed = [replace(expert, name=name) for expert, name in zip(project.experts, "DBAC", strict=True)]
    expected = simulate(solve(project)).scores
    for experts in (renamed, renamed[::-1]):
        assert simulate(solve(replace(project, experts=tuple(experts)))).scores == approx(expected, abs=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_many_lines_read_at_once_give_what_each_gives_alone(seed):
    rng = np.random.default_rng(seed)
    likely = np.sort(rng.uniform(0, 100, rng.integers(2, 10)))
    heights, values = rng.random((6, len(likely))), np.hstack([rng.uniform(-60, 160, (6, 40)), [likely] * 6])
    alone = [
        interpolate(row, likely, np.repeat(line[:, None], 3, axis=1))[:, 1]
        for row, line in zip(values, heights, strict=True)
    ]
    assert read_off_lines(values, likely, heights) == approx(np.array(alone))
