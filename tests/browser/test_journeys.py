"""Whole decisions, from an empty project to a result."""

import io
import json
import re
from dataclasses import replace

from openpyxl import load_workbook
from playwright.sync_api import expect
from pytest import approx

import weighpoint
from solver.files.formats.project_json import document_of
from tests.browser import driving as do
from tests.builders import workbook
from tests.oracles import PUBLISHED

PAPER = PUBLISHED["warehouse"]
TOP_SCORES = [0.3369, 0.2719, 0.2539, 0.2526, 0.2425]
TWIN = {"Labour and safety": {"Kandla": "Hazira"}}  # rated the same; the first by name is the reference


def set_the_papers_references(analyst, answers):
    do.follow(analyst, answers.name)
    for leaf in ("Market proximity", "Infrastructure"):
        do.follow(analyst, re.compile(f"Set references ?: {leaf}"))
        while analyst.get_by_role("checkbox", checked=True).count():
            analyst.get_by_role("checkbox", checked=True).first.click()
        for name in answers.comparisons[leaf].items:
            analyst.get_by_role("checkbox", name=name).check()
        do.press(analyst, "Save references")


def answer_part_three(page, answers):
    for leaf, comparison in answers.comparisons.items():
        expect(page.get_by_role("heading", level=1)).to_have_text(f"Compare these on {leaf}")
        do.compare(page, comparison, TWIN.get(leaf))
        do.press(page, "Continue")


def test_the_warehouse_case_from_an_empty_project_to_the_workbook(analyst, server, device, warehouse):
    analyst.goto(server.url)
    answers = warehouse.experts[0]
    criteria = [f"{criterion.name}: {criterion.description}" for criterion in warehouse.criteria]
    do.new_panel(analyst, warehouse.title, criteria, warehouse.alternative_names)
    analyst.get_by_label("Add experts").fill(answers.name)
    do.press(analyst, "Add")

    expert = device()
    expert.goto(do.links(analyst)[0])
    do.follow(expert, "Start")
    do.compare(expert, answers.importance[None])
    do.press(expert, "Continue")
    for ratings in answers.ratings.values():
        do.type_ratings(expert, ratings)
        do.press(expert, "Continue")
    set_the_papers_references(analyst, answers)
    answer_part_three(expert, answers)
    do.press(expert, "Send my answers")
    expect(expert.get_by_role("heading", level=1)).to_contain_text("Thank you")

    do.open_figures(analyst)
    ranking = do.table(analyst, "Ranking")
    assert [row[1] for row in ranking] == PAPER["ranking"]
    assert [float(row[2]) for row in ranking[:5]] == TOP_SCORES
    assert {row[1]: float(row[2]) for row in do.table(analyst, "Weights")} == PAPER["weights"]
    expect(analyst.get_by_text("35 comparisons of alternatives instead of 185: 81.08% fewer")).to_be_visible()
    book = load_workbook(io.BytesIO(do.downloaded(analyst, "Download the workbook")))
    rows = list(book["Ranking"].values)[3:23]
    assert [row[1] for row in rows] == PAPER["ranking"]
    assert [round(row[2], 4) for row in rows[:5]] == TOP_SCORES
    assert {row[1]: round(row[2], 4) for row in list(book["Weights"].values)[3:8]} == PAPER["weights"]


def test_the_warehouse_case_takes_149_entries_with_likely_and_a_margin(analyst, server, device, warehouse):
    do.open_example(analyst, server, "Open blank ?: Warehouse")
    answers, phone = warehouse.experts[0], device(do.PHONE)
    phone.goto(do.links(analyst)[0])
    do.follow(phone, "Start")
    entries = do.compare(phone, answers.importance[None])
    do.press(phone, "Continue")
    for ratings in answers.ratings.values():
        phone.get_by_label("To save typing").fill("6")
        entries += 1 + do.type_ratings(phone, ratings, likely_only=True)
        do.press(phone, "Continue")
    for _ in answers.ratings:
        keys = "8235532"
        phone.keyboard.type(keys)
        entries += len(keys)
        do.press(phone, "Continue")
    do.press(phone, "Send my answers")
    assert entries == 149
    do.follow(analyst, "Files")
    stored = json.loads(do.downloaded(analyst, "Project file (JSON)", "button"))["experts"][0]
    assert (stored["ratings"]["Transport"]["Mundra"], stored["sent"]) == ([92, 98, 100], True)


def test_three_experts_with_sub_criteria_and_a_measured_criterion(analyst, server, device, suppliers):
    analyst.goto(server.url)
    project = replace(suppliers, experts=suppliers.experts[:3])
    do.new_panel(analyst, "Crates", ["  " * depth + c.name for c, depth in project.tree()], project.alternative_names)
    do.change_settings(analyst, {"Highest score": 10, "References": 4, "Shortlist size": 3})
    do.follow(analyst, "Criteria")
    for leaf in (leaf for leaf in project.leaves if leaf.measured):
        do.follow(analyst, f"Edit {leaf.name}")
        analyst.get_by_label("Measured: lower is better").check()
        analyst.get_by_label("Unit").fill(leaf.unit)
        do.press(analyst, "Save")
        do.follow(analyst, f"Values of {leaf.name}")
        do.type_ratings(analyst, leaf.values)
        do.press(analyst, "Continue")
    do.follow(analyst, "Experts")
    analyst.get_by_label("Add experts").fill("\n".join(f"{e.name}, {e.weight}, {e.group}" for e in project.experts))
    do.press(analyst, "Add")

    for link, answers in zip(do.links(analyst), project.experts, strict=True):
        page = device(do.PHONE)
        page.goto(link)
        do.follow(page, "Start")
        for comparison in answers.importance.values():
            do.compare(page, comparison)
            do.press(page, "Continue")
        for ratings in answers.ratings.values():
            do.type_ratings(page, ratings)
            do.press(page, "Continue")
        expect(page.locator(".choices").first).to_contain_text("€")
        answer_part_three(page, answers)
        do.press(page, "Send my answers")

    do.open_figures(analyst)
    expected = weighpoint.solve(document_of(project)).scores
    assert {row[1]: float(row[2]) for row in do.table(analyst, "Ranking")} == approx(expected, abs=5.1e-5)
    assert len(do.table(analyst, "Weights as a tree")) == 9
    with analyst.expect_navigation():
        analyst.get_by_label("Show").select_option(label="Group: Purchasing")
    expect(analyst.get_by_text("Based on the answers of Head of purchasing and Category buyer")).to_be_visible()


def test_from_an_uploaded_table_through_parts_one_and_three_to_a_ranking(analyst, server, warehouse):
    analyst.goto(server.url)
    answers = warehouse.experts[0]
    rows = [
        [name, *(str(tuple(map(int, r[name]))) for r in answers.ratings.values())]
        for name in warehouse.alternative_names
    ]
    do.follow(analyst, "Start from a file")
    analyst.get_by_label("Whose ratings they are").fill(answers.name)
    do.upload(analyst, "Sites.xlsx", workbook(Cover=[["Site study"]], Data=[["Site", *answers.ratings], *rows]))
    expect(analyst.get_by_text(f"100 ratings of {answers.name}")).to_be_visible()
    do.confirm_by_references(analyst)
    dashboard, link = analyst.url, do.links(analyst)[0]
    set_the_papers_references(analyst, answers)
    analyst.goto(link)
    do.compare(analyst, answers.importance[None])
    do.press(analyst, "Continue")
    answer_part_three(analyst, answers)
    analyst.goto(f"{dashboard}results/figures/")
    assert [row[1] for row in do.table(analyst, "Ranking")] == PAPER["ranking"]
