import json
import random
from dataclasses import replace

import highspy
import numpy as np
import pytest
from pytest import approx
from scipy.stats import friedmanchisquare

import weighpoint
from solver.errors import InputError
from solver.method.agreement import kendalls_w
from solver.method.comparison import from_rows
from solver.method.options import Options
from solver.project.value import Answers, Expert
from solver.report.lp_files import references_lp, weights_lp
from solver.solve import solve
from tests.builders import answered, flat_project
from tests.oracles import PUBLISHED, FullGrid, graded

PAPER = PUBLISHED["warehouse"]


def pair(best, worst, value):
    return {"best": best, "worst": worst, "best_to_others": {worst: value}}


def test_warehouse_weights_and_reference_priorities(warehouse):
    found = weighpoint.solve(weighpoint.example("warehouse")).to_dict()
    for criterion in found["criteria"]:
        assert criterion["weight"] == approx(PAPER["weights"][criterion["name"]], abs=5.1e-5)
        assert criterion["fuzzy"] == approx(PAPER["fuzzy_weights"][criterion["name"]], abs=5.1e-5)
    for name, curve in solve(warehouse).experts[0].curves.items():
        printed = [PAPER["reference_priorities"][name][reference] for reference in curve.references]
        assert curve.priorities == approx(np.array(printed), abs=5.1e-5)
    assert found["comparisons"] == {"asked": 35, "in_full": 185}


def test_warehouse_ranking_with_the_papers_ten_stray_cells():
    ranking = weighpoint.solve(weighpoint.example("warehouse")).to_dict()["ranking"]
    assert [entry["name"] for entry in ranking] == PAPER["ranking"]
    assert [round(entry["score"], 4) for entry in ranking[:5]] == [0.3369, 0.2719, 0.2539, 0.2526, 0.2425]
    assert max(abs(entry["score"] - PAPER["scores"][entry["name"]]) for entry in ranking) < 0.0021
    misses = np.array([np.subtract(list(e["priorities"].values()), PAPER["priorities"][e["name"]]) for e in ranking])
    assert (abs(misses) > 2.5e-4).sum(axis=0)[:3].tolist() == [0, 0, 0]
    assert (abs(misses) > 2.5e-4).sum() == 10
    assert abs(misses).max() <= 0.0047


def test_countries_with_the_four_corrected_priorities():
    corrected = {"Estonia": 0.0844, "Ireland": 0.1090, "Iceland": 0.1701, "Lithuania": 0.1161}
    found = weighpoint.solve(weighpoint.example("countries"))
    assert found.scores == approx(PUBLISHED["countries"]["priorities"] | corrected, abs=5.1e-5)
    assert [entry["rank"] for entry in found.to_dict()["ranking"]] == [1, 2, 3, 4, 5, 6, 7, 7, 9, 10]


def test_a_panel_with_sub_criteria_worked_by_hand():
    # With two items and the answer 9 the weights are exactly .9 and .1; with the answer 1, .5 each.
    document = {
        "scale": [0, 10],
        "references": 2,
        "criteria": [
            "Cost",
            {"name": "Rent", "parent": "Cost", "better": "lower", "values": {"X": 100, "Y": 200, "Z": 300}},
            {"name": "Tax", "parent": "Cost"},
            "Site",
        ],
        "alternatives": ["X", "Y", "Z"],
        "experts": [
            {
                "name": "First",
                "weight": 3,
                "importance": [pair("Cost", "Site", 9), pair("Rent", "Tax", 1)],
                "ratings": {"Tax": {"X": 0, "Y": 10, "Z": 5}, "Site": {"X": 4, "Y": 4, "Z": 4}},
                "comparisons": {"Rent": pair("X", "Z", 9), "Tax": pair("Y", "X", 9)},
            },
            {
                "name": "Second",
                "importance": [pair("Site", "Cost", 9), pair("Rent", "Tax", 9)],
                "ratings": {"Tax": {"X": 2, "Y": 4, "Z": 10}, "Site": {"X": 1, "Y": 2, "Z": 5}},
                "comparisons": {"Rent": pair("X", "Z", 1), "Tax": pair("Z", "X", 9), "Site": pair("Z", "X", 9)},
            },
        ],
    }
    found = weighpoint.solve(document).to_dict()
    assert [entry["local_weight"] for entry in found["criteria"]] == approx([0.7, 0.6, 0.4, 0.3])
    assert [entry["weight"] for entry in found["criteria"]] == approx([0.7, 0.42, 0.28, 0.3])
    # Priorities on Rent, Tax, Site: X .8 .1 .4; Y .5 .75 .45; Z .2 .6 .6
    assert {entry["name"]: entry["score"] for entry in found["ranking"]} == approx({"X": 0.484, "Y": 0.555, "Z": 0.432})
    # Ranks (1.5, 1.5, 3) and (2, 3, 1): S = .5, T = 6, W = 6 / (4 × 24 - 2 × 6)
    assert found["agreement"]["weights"] == approx(6 / 84)


def test_a_fuzzy_panel_against_the_full_grid(suppliers):
    def local(answers):
        case = answers.comparison()
        return dict(zip(answers.items, FullGrid(case.bo, case.ow, case.best, case.worst, 129).weights(), strict=True))

    shares = np.array([2, 1, 1, 1, 1]) / 6
    weights = {}
    for parent, names in suppliers.groups.items():
        each = [local(expert.importance[parent]) for expert in suppliers.experts]
        weights |= {name: shares @ [graded(one[name]) for one in each] * weights.get(parent, 1) for name in names}
    scores = np.zeros(12)
    for share, expert in zip(shares, suppliers.experts, strict=True):
        for leaf in suppliers.leaves:
            ratings = leaf.values or expert.ratings[leaf.name]
            points = sorted((ratings[name][1], graded(w)) for name, w in local(expert.comparisons[leaf.name]).items())
            likely = [ratings[name][1] for name in suppliers.alternative_names]
            scores += share * weights[leaf.name] * np.interp(likely, *zip(*points, strict=True))
    assert solve(suppliers).panel.scores == approx(scores, abs=1e-7)


def test_kendalls_w_with_ties_matches_friedmans_statistic():
    for seed in range(20):
        values = np.random.default_rng(seed).integers(0, 4, (5, 7)).astype(float)
        assert kendalls_w(values, 1e-9) == approx(friedmanchisquare(*values.T).statistic / (5 * 6))
    assert kendalls_w(np.ones((3, 4)), 1e-9) is None


@pytest.mark.parametrize(("alternatives", "criteria"), [(1, 1), (2, 1), (2, 2), (3, 2), (0, 1), (0, 4)])
def test_the_smallest_projects_solve(alternatives, criteria):
    panel = solve(flat_project(alternatives, criteria)).panel
    assert panel.leaf_weights.sum() == approx(1)
    assert panel.scores.sum() == approx(min(1, alternatives))  # every alternative is a reference


def test_few_distinct_ratings_do_not_count_for_more():
    ratings = {"Even": dict.fromkeys("ABCDEF", 5), "Split": dict(zip("ABCDEF", [1, 1, 1, 9, 9, 9], strict=True))}
    expert = {
        "name": "E",
        "importance": [pair("Even", "Split", 1)],
        "ratings": ratings,
        "comparisons": {"Split": pair("D", "A", 9)},
    }
    found = weighpoint.solve(
        {"criteria": list(ratings), "alternatives": list("ABCDEF"), "experts": [expert], "shortlist": 2}
    )
    assert found.to_dict()["ranking"][0]["priorities"] == approx({"Even": 1 / 5, "Split": 0.9 * 2 / 5})
    assert "tie for the last place" in found.warnings[0]


def test_the_order_of_the_lists_changes_nothing():
    document = json.loads(weighpoint.example("suppliers").read_text())
    before = weighpoint.solve(document, robustness=True).to_frame()
    for key in ("criteria", "alternatives", "experts"):
        random.Random(3).shuffle(document[key])
    after = weighpoint.solve(document, robustness=True).to_frame()
    assert list(after.index) == list(before.index)
    assert after[["score", "first"]].to_numpy() == approx(before[["score", "first"]].to_numpy(), abs=1e-12)


def test_unfinished_or_faulty_experts_never_block_the_others():
    document = json.loads(weighpoint.example("warehouse").read_text())
    faulty, invalid = (
        json.loads(json.dumps(document["experts"][0])) | {"name": name} for name in ("Faulty", "Invalid")
    )
    faulty["ratings"]["Transport"]["Vapi"] = [95, 91, 96]
    invalid["ratings"]["Transport"]["Sanand"] = 100
    document["experts"] += [{"name": "Idle"}, faulty, invalid]
    found = weighpoint.solve(document)
    assert round(found.scores["Vapi"], 4) == 0.3369
    idle, wrong, stale = found.warnings
    assert "Idle has not finished" in idle
    assert "Transport → Vapi: Min (95) is above Likely (91)" in wrong
    assert "the highest value, that of “Sanand”, is not among them" in stale


def test_with_nobody_finished_the_error_says_what_is_missing(warehouse):
    with pytest.raises(InputError, match="Part I, Criteria: 7 answers missing"):
        solve(replace(warehouse, experts=(Expert("Idle"),)))


def test_a_missing_measured_value_is_named(suppliers):
    price = suppliers.criteria[1]
    lacking = replace(price, values={name: value for name, value in price.values.items() if name != "Supplier C"})
    with pytest.raises(InputError, match="“Unit price” is missing its value for “Supplier C”"):
        solve(replace(suppliers, criteria=(suppliers.criteria[0], lacking, *suppliers.criteria[2:])))


def test_a_comparison_against_the_ratings_is_flagged():
    project = flat_project(2, 1)
    expert = answered(project, "E", random.Random(1))
    given = expert.comparisons["Criterion 1"]
    turned = Answers(given.items, given.worst, given.best, {(given.worst, given.best): 3})
    result = solve(replace(project, experts=(replace(expert, comparisons={"Criterion 1": turned}),)))
    assert [notice.code for notice in result.notices] == ["against_ratings"]


def optimum(text, folder):
    (folder / "model.lp").write_text(text, encoding="utf-8")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(folder / "model.lp"))
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getInfo().objective_function_value


@pytest.mark.parametrize(
    ("options", "rows", "bound", "expected"),
    [
        (Options(), ([2, 1, 4, 2, 8], [3, 8, 5, 4, 1]), None, approx(0.08543712, abs=1e-7)),
        (Options(levels="exact"), ([2, 1, 4, 2, 8], [3, 8, 5, 4, 1]), None, approx(0.08543719, abs=1e-7)),
        (Options("fuzzy-ratio"), ([2, 1, 4, 2, 8], [3, 8, 5, 4, 1]), None, approx(0, abs=1e-7)),
        (Options("crisp-linear"), ([2, 1, 4, 3, 8], [4, 8, 2, 3, 1]), None, approx(0.010929, abs=1e-6)),
        (Options("crisp-ratio"), ([2, 1, 4, 3, 8], [4, 8, 2, 3, 1]), (0, False), approx(0.2145, abs=5e-5)),
        (Options("crisp-ratio"), ([2, 1, 4, 3, 8], [4, 8, 2, 3, 1]), (0, True), approx(0.2289, abs=5e-5)),
    ],
)
def test_highs_solves_an_exported_lp_to_the_same_optimum(options, rows, bound, expected, tmp_path):
    names = ["Coût", "end\nmin", "\\", "=1", "名"]
    assert optimum(weights_lp(from_rows(*rows), options, names, bound), tmp_path) == expected


def test_highs_solves_the_exported_milps_to_the_same_gaps(warehouse, tmp_path):
    gaps = [optimum(references_lp(ratings, 5), tmp_path) for ratings in warehouse.experts[0].ratings.values()]
    assert gaps == approx([7, 12, 9, 6, 5])
    assert optimum(references_lp({str(n): (n, n, n) for n in range(1001)}, 5), tmp_path) == approx(250)
    assert optimum(references_lp({"a": (1, 1, 1), "b": (4, 4, 4)}, 5), tmp_path) == approx(3)
