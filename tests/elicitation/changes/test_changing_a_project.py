import io
import json
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from solver.project.value import Alternative, Criterion, Expert, Project
from solver.solve import solve
from tests.builders import saved
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value

pytestmark = pytest.mark.database


def settings_form(owner, row, **changes):
    return form_fields(owner.get(url("settings", row))) | changes


def scores(row):
    return solve(value(row)).panel.scores


@pytest.mark.slow
def test_a_stale_settings_tab_keeps_newer_settings(owner, answered):
    stale = settings_form(owner, answered, title="Renamed")
    owner.post(url("settings", answered), settings_form(owner, answered, shortlist=3, closed="on"))
    owner.post(url("settings", answered), stale)
    answered.refresh_from_db()
    assert (answered.title, answered.shortlist, answered.closed) == ("Renamed", 3, True)


def test_stale_tabs_of_an_expert_and_of_a_criterion_keep_newer_details(owner, answered):
    pages = {"weight": url("expert", answered, answered.experts.get().pk)}
    pages["unit"] = url("item", answered, item(answered, "Transport"))
    for field, page in pages.items():
        stale = form_fields(owner.get(page))
        owner.post(page, stale | {field: "2"})
        owner.post(page, stale | {"name": "Renamed"})
    project = value(answered)
    assert (project.experts[0].name, project.experts[0].weight, project.criterion["Renamed"].unit) == (
        "Renamed",
        2,
        "2",
    )


def test_converting_the_scale_is_offered_first_and_moves_no_result(owner, answered):
    before, fields = scores(answered), settings_form(owner, answered, scale_low=0, scale_high=9.9)
    asked = text(owner.post(url("settings", answered), fields))
    assert "100 becomes 9.9" in asked and "Keep the numbers" not in asked and value(answered).scale == (1, 100)
    owner.post(url("settings", answered), fields | {"confirmed": "keep"})
    assert value(answered).scale == (1, 100)
    owner.post(url("settings", answered), fields | {"confirmed": "convert"})
    assert value(answered).experts[0].ratings["Transport"]["Vapi"] == (8.4, 9, 9.5)  # from 85, 91 and 96
    assert scores(answered) == pytest.approx(before, abs=1e-9)


SMALL = Project(
    scale=(0, 10),
    criteria=(Criterion("Light"), Criterion("Rent")),
    alternatives=tuple(map(Alternative, ("North", "South", "East"))),
    experts=(Expert("Expert", ratings={"Light": {"North": (5, 5, 5)}}),),
)


@pytest.mark.parametrize(("way", "north", "south"), [("convert", 50, 80), ("keep", 5, 8)])
def test_a_page_left_open_on_the_old_scale_is_told_and_its_score_follows(owner, stored, way, north, south):
    expert = Answering(row := stored(SMALL))
    page = expert.page("ratings", "Light")
    basis = form_fields(expert.client.get(page))["basis"]
    owner.post(url("settings", row), settings_form(owner, row, scale_high=100, confirmed=way))
    reply = expert.save(page, f"rate-{expert.ids['South']}", ["", 8, ""], basis=basis)
    assert reply["Weighpoint-Moved"] == "yes"
    assert expert.answers.ratings["Light"] == {"North": (north,) * 3, "South": (south,) * 3}


def test_fewer_references_are_said_first_and_keep_what_is_begun(owner, answered):
    before, fields = scores(answered), settings_form(owner, answered, references=2)
    assert "begun keep their references" in text(owner.post(url("settings", answered), fields))
    owner.post(url("settings", answered), fields | {"confirmed": ""})
    assert {len(answers.items) for answers in value(answered).experts[0].comparisons.values()} == {5}
    assert scores(answered) == pytest.approx(before * 5 / 2)


def test_an_upload_that_would_drop_the_panel_says_so_first(owner, answered):
    page = text(owner.post(url("project-upload", answered), {"pasted": "Alternative\nSurat"}, follow=True))
    assert "There will be no result" in page and "5 more questions to answer; left out of the results" in page


def test_turning_a_criterion_says_that_its_comparisons_lapse(owner, panel):
    page = url("item", panel, item(panel, "Unit price"))
    assert "will no longer apply" in text(owner.post(page, form_fields(owner.get(page)) | {"better": "higher"}))


def test_a_new_lowest_value_drops_nobody(owner, panel):
    page = url("item-values", panel, item(panel, "Unit price"))
    project = value(panel)
    compared = {name for expert in project.experts for name in expert.comparisons["Unit price"].items}
    other = next(name for name in project.alternative_names if name not in compared)
    Answering(panel).save(page, f"rate-{item(panel, other)}", ["", 0.01, ""], client=owner)
    assert value(panel).criterion["Unit price"].values[other][1] == 0.01
    assert "(5 of 5 experts)" in text(owner.get(url("results", panel)))


def test_a_single_number_from_a_file_is_edited_as_one(stored):
    expert = Answering(stored(SMALL))
    page, unit = expert.page("ratings", "Light"), f"rate-{expert.ids['North']}"
    fields = form_fields(expert.client.get(page))
    assert [fields[f"{unit}.{box}"] for box in range(3)] == ["", "5", ""]
    expert.client.post(page, fields | {f"{unit}.1": "7"})
    assert expert.answers.ratings["Light"]["North"] == (7, 7, 7)


def pasted(stored, cells, start="North", box=1):
    expert = Answering(stored(replace(SMALL, scale=(0, 5000), experts=(Expert("Expert"),))))
    reply = expert.save(expert.page("ratings", "Light"), "paste-1", [json.dumps(cells), expert.ids[start], box])
    return {
        name: rating[1] if rating[0] == rating[2] else rating
        for name, rating in expert.answers.ratings.get("Light", {}).items()
    }, text(reply)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1.450,50\r\n1.200\r\n", {"North": 1450.5, "South": 1200}),
        ("Light\n3\n\n5\n", {"North": 3, "East": 5}),
        ("\n4", {"South": 4}),
        ("Site\tScore\neast\t$1,200.50\nNorth\t$900", {"East": 1200.5, "North": 900}),
        ("Likely\tMin\tMax\n2\t1\t3", {"North": (1, 2, 3)}),
        ("\t2\t\n1\t2\t3", {"North": 2, "South": (1, 2, 3)}),
        ("(1, 2, 3)\n4", {"North": (1, 2, 3), "South": 4}),
        ("Site\tRent\tLight\tSize\nSouth\t1\t2\t3\nNorth\t4\t5\t6", {"South": 2, "North": 5}),
    ],
)
def test_a_paste_is_read_as_an_upload_is(stored, cells, expected):
    assert pasted(stored, cells)[0] == expected


@pytest.mark.parametrize(
    ("cells", "note"),
    [("1,234\n", "can be read two ways"), ("1\t2\n3\t4", "Paste one column"), ("West\t3", "skipped: West 3")],
)
def test_a_paste_that_is_unclear_is_explained(stored, cells, note):
    ratings, reply = pasted(stored, cells)
    assert ratings == {} and note in reply


def workbook_of(owner, row):
    return load_workbook(io.BytesIO(owner.get(url("expert-workbook", row, row.experts.get().pk)).content))


def bring_back(owner, row, book):
    shown = owner.post(url("project-upload", row), {"file": SimpleUploadedFile("q.xlsx", saved(book))}, follow=True)
    owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
    return text(shown)


def test_a_workbook_that_was_made_for_the_old_scale_is_converted_too(owner, stored):
    row = stored(SMALL)
    book = workbook_of(owner, row)
    book["Part II"]["C4"] = 8
    owner.post(url("settings", row), settings_form(owner, row, scale_high=100, confirmed="convert"))
    assert "Its scores were converted" in bring_back(owner, row, book)
    assert value(row).experts[0].ratings["Light"] == {"North": (50,) * 3, "South": (80,) * 3}


def test_a_comparison_in_a_workbook_stays_with_the_figures_that_it_showed(owner, stored):
    rent = Criterion("Rent", better="lower", values={"North": (900,) * 3, "South": (2400,) * 3})
    row = stored(Project(criteria=(rent,), alternatives=SMALL.alternatives[:2], experts=(Expert("Expert"),)))
    book = workbook_of(owner, row)
    next(cells for cells in book["Part III"].rows if cells[1].value == "South")[2].value = 9
    page = url("item-values", row, item(row, "Rent"))
    Answering(row).save(page, f"rate-{item(row, 'North')}", ["", 2300, ""], client=owner)
    bring_back(owner, row, book)
    # Nine to one is .9 and .1, and 2,300 lies a fifteenth of the way back from 2,400 to 900.
    assert scores(row) == pytest.approx([0.1 + 0.8 / 15, 0.1])
