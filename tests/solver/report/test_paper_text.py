"""What a paper says: its methods, and the reasons that stand in place of a section."""

import re
from dataclasses import replace

import pytest

from solver.analysis import Analysis
from solver.examples import example_path
from solver.files.formats.document import read_document
from solver.files.reading import read_path
from solver.method.options import Options
from solver.method.pooling import Pooling
from solver.project.subsets import replies_by_hidden_name, without_names
from solver.project.value import Scoring
from solver.report.context import ReportContext
from solver.report.document import Bibliography, Notices, Paragraph, Table
from solver.report.outline import Outline, build_report
from solver.report.page_layout import Heading, NumberedTable, blocks_of
from solver.report.papers import BOARD_PAPER, RESEARCH_PAPER
from solver.report.works import WORKS
from solver.solve import solve
from tests.builders import flat_project, study
from tests.servers import ROOT
from tests.solver.crosschecks.test_other_methods import PROJECTS

EVERY_CHAPTER = [chapter.key for chapter in RESEARCH_PAPER.chapters]


def said(project, chapters=None, paper=RESEARCH_PAPER):
    """The paper's text, and its tables by their captions."""
    report = build_report(paper.outline(chapters), ReportContext(Analysis(solve(project))))
    texts, tables = [], {}
    for block in blocks_of(report):
        match block:
            case Heading() | Paragraph():
                texts.append(block.text)
            case Notices():
                texts += block.messages
            case Bibliography():
                texts += [work.reference for work in block.works]
            case NumberedTable():
                tables[block.table.title] = block.table.shown_rows()
    return "\n".join(texts), tables


def test_the_methods_of_the_warehouse_study(warehouse):
    text, _ = said(warehouse)
    for claim in (
        "ranks 20 alternatives on 5 criteria. It uses the answers of one expert.",
        "129 evenly spaced α levels",
        "All 6 comparisons pass",
        "35 comparisons of alternatives instead of 185: 81.08% fewer",
        "Vapi is first by seven of eight other methods.",
        "There are no Bayesian weights, as they need the answers of at least two experts.",
    ):
        assert claim in text
    for absent in ("Mohammadi", "Zhao", "panel's weights", "fixed scale", "were kept", "sub-criteri"):
        assert absent not in text


@pytest.mark.parametrize(
    ("change", "claims", "absent"),
    [
        ({"pooling": Pooling.GEOMETRIC}, ["the geometric mean"], ["arithmetic"]),
        ({"pooling": Pooling.BAYESIAN}, ["posterior means", "R-hat is at most 1.00", "Mohammadi, M."], ["arithmetic"]),
        ({"scoring": Scoring.SCALE}, ["fixed scale, in place of comparing references"], ["Corrente", "interpolated"]),
        ({"options": Options("crisp-linear")}, ["(Rezaei, 2016)", "taken as exact"], ["α levels", "triangular"]),
        ({"options": Options(levels="exact")}, ["every α from 0 to 1"], ["129"]),
    ],
)
def test_the_methods_follow_the_settings(change, claims, absent):
    text, _ = said(replace(flat_project(4, 3, experts=2), **change), ["methods"])
    assert [claim for claim in claims if claim not in text] == []
    assert [words for words in absent if words in text] == []


def test_the_methods_say_who_was_left_out_and_what_was_assumed():
    project = flat_project(4, 3, experts=3)
    first, second, third = project.experts
    experts = (replace(first, included=False), replace(second, comparisons={}), third)
    text, _ = said(replace(project, experts=experts, every_answer=True), ["methods"])
    assert "the answers of 2 of the panel's 3 experts" in text and "Expert 1 is left out by the analyst." in text
    assert "assumed to rise in a straight line" in text and "Nothing was assumed" not in text


def test_the_methods_describe_and_cite_only_the_checks_that_are_ticked():
    project = flat_project(4, 3, experts=2)
    without, _ = said(project, ["methods"])
    with_checks, _ = said(project, ["methods", "bayesian", "certainty", "cross-checks"])
    for words in ("Bayesian", "Mohammadi, M.", "simulation", "TOPSIS", "Hwang, C.-L.", "0.1, 0.2"):
        assert words in with_checks and words not in without
    cited = set(re.findall(r"\(([A-Z][a-z]+)[^()]*, (?:\d{4}|n\.d\.)\)", with_checks))
    assert cited == set(re.findall(r"^([A-Z][a-z]+), [A-Z]\.", with_checks, re.MULTILINE))


def test_the_manual_names_every_work_that_can_be_cited():
    manual = " ".join((ROOT / "docs" / "method.md").read_text(encoding="utf-8").split())
    assert [work.key for work in WORKS if work.title not in manual] == []


def awkward_projects():
    yield "one expert", flat_project(3, 2), "need the answers of at least two experts"
    yield "no alternatives", flat_project(0, 3, experts=2), "There is no ranking to check by other methods"
    yield "one alternative", flat_project(1, 2), "There is no ranking to check by other methods"
    yield "one criterion", flat_project(3, 1, experts=2), "as there is only one criterion"
    yield "a cost of 0", read_document(PROJECTS[2]["project"]).project, "It would divide by a cost of 0"
    yield "deciding alone", read_path(example_path("flats")).project, "Other ways to rank"
    yield "limits", read_path(example_path("budget")).project, "The choice under limits"
    equal = {"name": "Price", "better": "lower", "values": {"A": 5, "B": 5}, "weight": 1}
    document = {"format": 3, "scoring": "scale", "every_answer": True, "criteria": [equal]}
    constant = read_document(document | {"alternatives": [{"name": "A"}, {"name": "B"}]}).project
    yield "a constant column", constant, "equal on every criterion"
    rows = {"best_to_others": {"A": 1, "B": 3}, "others_to_worst": {"A": 3, "B": 1}}
    expert = {"name": "E", "importance": [{"best": "A", "worst": "B", **rows}]}
    document = {
        "format": 2,
        "answer_scale": "five-words",
        "criteria": [{"name": "A"}, {"name": "B"}],
        "experts": [expert],
    }
    yield "five words", read_document(document).project, "published only for answers from 1 to 9"


@pytest.mark.parametrize(("project", "reason"), [pytest.param(*rest, id=name) for name, *rest in awkward_projects()])
def test_a_reason_stands_in_place_of_a_section_and_never_a_nan_or_an_empty_table(project, reason):
    text, tables = said(project, EVERY_CHAPTER)
    board_text, board_tables = said(project, paper=BOARD_PAPER)
    assert reason in text and all(tables.values()) and all(board_tables.values())
    assert not re.search(r"\b(nan|inf)\b|\{", f"{text} {board_text} {list(tables.values())}", re.IGNORECASE)


def test_the_classic_ratio_of_a_comparison_that_can_be_solved_by_hand():
    """With 2 × 2 against 8, ξ solves (2 + ξ)² = 8 − ξ, so it is (√41 − 5) / 2."""
    rows = {"best_to_others": {"A": 1, "B": 2, "C": 8}, "others_to_worst": {"A": 8, "B": 2, "C": 1}}
    expert = {"name": "E", "importance": [{"best": "A", "worst": "C", **rows}]}
    project = read_document({"criteria": [{"name": name} for name in "ABC"], "experts": [expert]}).project
    (row,) = said(project, ["consistency"])[1]["The classic consistency ratio"]
    xi = (41**0.5 - 5) / 2
    assert row[2:5] == [f"{xi:.4f}", "4.47", f"{xi / 4.47:.4f}"]


@pytest.mark.parametrize(
    ("sectors", "totals"),
    [
        ("IIIUUU", [("Industry", 3), ("University", 3)]),
        ("IIIIUUG", [("Industry", 4), ("Other replies, or none", 3)]),
        ("IIIIUUUG", [("Industry", 4), ("Other replies, or none", 4)]),
        ("IIIIIG", [("Too few gave each reply to show it", 6)]),
    ],
)
def test_with_names_hidden_the_panel_is_described_in_totals_of_three_or_more(sectors, totals):
    project, names = study(len(sectors), (2, 2), 0), {"I": "Industry", "U": "University", "G": "Government"}
    profiles = [{"Sector": names[letter], "Years of experience": 10 + at % 2 * 7} for at, letter in enumerate(sectors)]
    experts = tuple(replace(e, profile=profile) for e, profile in zip(project.experts, profiles, strict=True))
    project = replace(project, experts=experts)
    context = ReportContext(Analysis(solve(without_names(project))), hidden_replies=replies_by_hidden_name(project))
    (table,) = build_report(Outline(["panel-described"]), context).sections[0].all_of(Table)
    *choices, years = table.rows
    assert [(row[1], row[2]) for row in choices] == totals
    assert re.fullmatch(r"Mean 13(\.5)?", years[1])
