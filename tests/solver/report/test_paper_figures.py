"""Every figure in a paper's tables equals the JSON's, in Word and in LaTeX."""

import re
from dataclasses import replace

import pytest
from pytest import approx

import weighpoint
from solver.files.formats.project_json import document_of
from tests.builders import study
from tests.solver.report.papers import latex_tables, word_tables

pytestmark = pytest.mark.slow

METHODS = ("SAW", "WASPAS", "TOPSIS", "VIKOR", "EDAS", "MARCOS", "CoCoSo", "Fuzzy TOPSIS")
FIGURE = re.compile(r"[<>≈]?-?\d+(\.\d+)?%?")
PROJECT = replace(study(3, (3, 5, 2), 5), shortlist=2, questions=())
PROJECT = replace(PROJECT, experts=tuple(replace(expert, profile={}) for expert in PROJECT.experts))


@pytest.fixture(scope="module")
def solution():
    return weighpoint.solve(document_of(PROJECT), robustness=True, bayesian=True, cross_check=True)


def expected_tables(output):
    """By caption: the figures of each row by their headings, from the JSON and from the answers in the project file."""
    yield from about_weights(output)
    yield from about_the_groups(output)
    yield from about_the_ranking(output)
    yield from about_other_methods(output)


def rank_among(entry, entries, key):
    return 1 + sum(other[key] > entry[key] + 1e-6 for other in entries)


def leaves_of(output):
    return sorted((entry for entry in output["criteria"] if entry["parent"]), key=lambda entry: -entry["weight"])


def about_weights(output):
    leaves, by_name = leaves_of(output), {entry["name"]: entry for entry in output["criteria"]}
    corners = [dict(zip(("Low", "Middle", "High"), entry["fuzzy"], strict=True)) for entry in leaves]
    rows = [{"Rank": rank_among(entry, leaves, "weight"), "Weight": entry["weight"]} for entry in leaves]
    yield "Weights", [row | fuzzy for row, fuzzy in zip(rows, corners, strict=True)]
    rows = []
    for entry in (by_name[criterion.name] for criterion, _ in PROJECT.tree()):
        siblings = [other for other in output["criteria"] if other["parent"] == entry["parent"]]
        rows.append({"Local weight": entry["local_weight"], "Global weight": entry["weight"]})
        rows[-1]["Local rank"] = rank_among(entry, siblings, "local_weight")
        if entry["parent"]:
            rows[-1]["Global rank"] = rank_among(entry, leaves, "weight")
    yield "Weights as a tree", rows
    headings = ("Weight", "Same winner from", "to", "Same shortlist from", "to again")
    figures = [(entry["weight"], *entry["winner_range"], *entry["shortlist_range"]) for entry in leaves]
    yield "Stable ranges", [dict(zip(headings, row, strict=True)) for row in figures]
    failures = [sum(not check["consistent"] for check in expert["checks"]) for expert in output["experts"]]
    yield "The panel", [{"Share": 1 / 3, "Inconsistent comparisons": count} for count in failures]


def about_the_groups(output):
    local = {entry["name"]: entry["local_weight"] for entry in output["criteria"]}
    bayesian, sampler = [], []
    for place, group in enumerate(output["bayesian"]):
        title, names = group["parent"] or "Main criteria", list(group["weights"])
        given = [expert["importance"][place] for expert in document_of(PROJECT)["experts"]]
        yield f"Answers: {title}", [own[row] for own in given for row in ("best_to_others", "others_to_worst")]
        rows = []
        for expert in output["experts"]:
            sums = {name: sum(w for leaf, w in expert["weights"].items() if leaf.startswith(name)) for name in names}
            rows.append({name: weight / sum(sums.values()) for name, weight in sums.items()})
            rows[-1] |= {"CR": expert["checks"][place]["cr"], "Threshold": expert["checks"][place]["threshold"]}
        yield f"Local weights and consistency: {title}", [*rows, {name: local[name] for name in names}]
        yield (
            f"Credal ranking: {title}",
            [group["credal"][name] for name in sorted(names, key=group["weights"].get)[::-1]],
        )
        for name, (low, high) in group["intervals"].items():
            bayesian.append({"This project": local[name], "Bayesian": group["weights"][name], "From": low, "To": high})
        sampler.append({"Experts": 3, "R-hat": group["r_hat"], "Effective draws": group["effective_draws"]})
    yield "Bayesian weights", bayesian
    yield "How well the sampler converged", sampler
    main, *others = output["bayesian"]
    means = {name: main["weights"][g["parent"]] * weight for g in others for name, weight in g["weights"].items()}
    rows = [{"This project": entry["weight"], "Bayesian": means[entry["name"]]} for entry in leaves_of(output)]
    yield "Bayesian global weights", sorted(rows, key=lambda row: -row["Bayesian"])


def about_the_ranking(output):
    ranking, rows = output["ranking"], []
    for entry in ranking:
        low, high = entry["interval"]
        chances = {"First": entry["first"], "On the shortlist": entry["in_shortlist"]}
        rows.append({"Rank": entry["rank"], "Score": entry["score"], **chances, "From": low, "To": high})
    yield "Ranking", rows
    yield "Priorities", [{"Score": entry["score"], **entry["priorities"]} for entry in ranking]
    yield "The chance of each rank", [{"Rank 1": entry["first"]} for entry in ranking]
    rows = []
    for main in PROJECT.groups[None]:
        swept = [swept_scores(output, main, step / 10) for step in range(1, 10)]
        for place, entry in enumerate(ranking):
            ranks = {f"0.{n}": 1 + sum(s > scores[place] for s in scores) for n, scores in enumerate(swept, 1)}
            rows.append({"Now": entry["rank"], **ranks})
    yield "Ranks as one weight goes from 0.1 to 0.9", rows


def swept_scores(output, main, weight):
    (now,) = [entry["weight"] for entry in output["criteria"] if entry["name"] == main]
    weights = {}
    for leaf in leaves_of(output):
        weights[leaf["name"]] = leaf["weight"] * (weight / now if leaf["parent"] == main else (1 - weight) / (1 - now))
    return [sum(weights[name] * value for name, value in entry["priorities"].items()) for entry in output["ranking"]]


def about_other_methods(output):
    checks = dict(zip(METHODS, output["cross_checks"].values(), strict=True))
    for title, key, ours in (("Ranks by each method", "ranks", "rank"), ("Scores by each method", "scores", "score")):
        rows = []
        for entry in output["ranking"]:
            rows.append({"This project": entry[ours], **{name: checks[name][key][entry["name"]] for name in METHODS}})
        yield title, rows
    yield "Agreement with the project's ranking", [{"Spearman": c["spearman"], "WS": c["ws"]} for c in checks.values()]


def assert_shows(text, figure, where):
    """The text is the figure, rounded to as many digits as the text has."""
    bounds = {"<1%": (0, 0.005), ">99%": (0.995, 1), "under 1%": (0, 0.005), "over 99%": (0.995, 1)}
    if text in bounds:
        assert bounds[text][0] <= figure <= bounds[text][1], where
        return
    digits = len(text.removesuffix("%").partition(".")[2])
    scaled = 100 * figure if text.endswith("%") else figure
    assert float(text.removesuffix("%")) == approx(scaled, abs=0.5 * 10**-digits + 1e-9), where


def unmatched_figures(tables, expected):
    """Checks each expected figure, and returns the captions and headings of the figures that were not expected."""
    left = set()
    for title, rows in tables.items():
        for row, wanted in zip(rows, expected.pop(title, [{}] * len(rows)), strict=True):
            for heading, figure in wanted.items():
                assert_shows(row[heading], figure, (title, heading, row))
            left |= {(title, heading) for heading in row.keys() - wanted.keys() if FIGURE.fullmatch(row[heading])}
    assert not expected
    return left


@pytest.mark.parametrize(("write", "read"), [("to_docx", word_tables), ("to_latex", latex_tables)])
def test_a_research_papers_figures_equal_the_jsons(solution, tmp_path, write, read):
    getattr(solution, write)(tmp_path / "paper")
    left = unmatched_figures(read((tmp_path / "paper").read_bytes()), dict(expected_tables(solution.to_dict())))
    not_in_the_json = {("Bayesian global weights", heading) for heading in ("From", "To")}
    not_in_the_json |= {("The chance of each rank", f"Rank {rank}") for rank in (2, 3, 4, 5)}
    assert left == not_in_the_json


@pytest.mark.parametrize(("write", "read"), [("to_docx", word_tables), ("to_latex", latex_tables)])
def test_a_board_papers_figures_equal_the_jsons(solution, tmp_path, write, read):
    getattr(solution, write)(tmp_path / "paper", "board")
    output = solution.to_dict()
    expected = {
        "The ranking": [
            {"Rank": entry["rank"], "Score": entry["score"], "Chance of being first": entry["first"]}
            for entry in output["ranking"]
        ],
        "The weight of each criterion": [{"Weight": entry["weight"]} for entry in leaves_of(output)],
    }
    assert unmatched_figures(read((tmp_path / "paper").read_bytes()), expected) == set()
