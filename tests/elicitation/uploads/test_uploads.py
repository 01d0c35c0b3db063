import html
import io
import json
import re
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from elicitation.models import Project
from elicitation.store import saving
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.layouts import layouts
from solver.project.value import Criterion, Expert
from solver.project.value import Project as Study
from solver.solve import solve
from tests.builders import saved
from tests.elicitation.helpers import Answering, item, text, url, value
from tests.solver.files.test_samples import EXPECTED, SAMPLES, SOLVED

pytestmark = pytest.mark.database

TABLE = "Site\tTransport\nVapi\t(80, 90, 95)\nSurat\t70"


def preview(client, row, **fields):
    return client.post(url("project-upload", row) if row else "/uploads/", fields, follow=True)


def confirm(client, shown):
    return client.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})


def change(client, shown, values):
    """Sets controls, each named by its flag and then what it is about."""
    names = [json.loads(html.unescape(name)) for name in re.findall(r'name="was:([^"]*)"', shown.content.decode())]
    fields = {}
    for key, given in values.items():
        (name,) = [json.dumps(name) for name in names if f"{name[0]} {name[2]}".strip() == key]
        fields |= {name: given, f"was:{name}": "something else"}
    return client.post(shown.request["PATH_INFO"], fields)


def press(client, shown, label):
    (given,) = re.findall(rf'name="answer" value="([^"]*)" data-live>{label}<', shown.content.decode())
    return client.post(shown.request["PATH_INFO"], {"answer": html.unescape(given)})


def sample(name, called=None):
    return SimpleUploadedFile(called or name, (SAMPLES / name).read_bytes())


def test_nothing_changes_until_the_preview_is_confirmed(owner, answered):
    before, shown = value(answered), preview(owner, answered, pasted=TABLE, add_names="on")
    assert "1 alternative: “Surat”" in text(shown) and "Transport, Vapi: 85/91/96 → 80/90/95" in text(shown)
    assert value(answered) == before
    confirm(owner, shown)
    ratings = value(answered).experts[0].ratings["Transport"]
    assert (ratings["Vapi"], ratings["Surat"], ratings["Morbi"]) == ((80, 90, 95), (70, 70, 70), (72, 78, 85))


def test_a_paste_with_a_fault_is_shown_and_cannot_be_confirmed(owner, answered):
    before, shown = value(answered), preview(owner, answered, pasted=TABLE)
    assert "Cell A3: “Surat” is not one of the alternatives" in text(shown) and "(80, 90, 95)" in text(shown)
    assert confirm(owner, shown).status_code == 200 and value(answered) == before
    confirm(owner, change(owner, shown, {"add-names": "yes"}))
    assert "Surat" in value(answered).alternative_names


def test_a_paste_that_cannot_be_opened_stays_in_the_box(owner):
    page = text(preview(owner, None, pasted='{"criteria": [Price'))
    assert "cannot be used yet" in page and "[Price" in page


def test_a_preview_that_is_out_of_date_is_shown_again(owner, answered):
    shown = preview(owner, answered, pasted=TABLE, add_names="on")
    Answering(answered).rate("Transport", "Vapi", "", 93, "")
    assert "has changed since the first preview" in text(confirm(owner, shown))
    assert value(answered).experts[0].ratings["Transport"]["Vapi"][1] == 93


def test_a_failure_half_way_changes_nothing(owner, answered, monkeypatch):
    before, shown = value(answered), preview(owner, answered, pasted=TABLE, add_names="on")
    monkeypatch.setattr(saving, "_save_expert", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        confirm(owner, shown)
    assert value(answered) == before


def test_a_project_workbook_opens_as_a_new_project(owner, suppliers):
    confirm(owner, preview(owner, None, file=SimpleUploadedFile("p.xlsx", write_project_workbook(suppliers))))
    assert value(Project.objects.get()) == suppliers


def test_a_panel_table_starts_a_weights_only_project(owner):
    confirm(owner, preview(owner, None, pasted="Expert,Row,Price,Quality\nFirst,BO,1,9\nFirst,OW,9,1"))
    assert "Price weighs most (90.0%)" in text(owner.get(url("results", Project.objects.get())))


def test_the_offline_questionnaire_comes_back_after_a_rename(owner, blank, answered):
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", blank, blank.experts.get().pk)).content))
    book["Part II"]["C3"] = 83
    owner.post(url("item", blank, item(blank, "Transport")), {"name": "Roads"})
    confirm(owner, preview(owner, blank, file=SimpleUploadedFile("back.xlsx", saved(book))))
    assert value(blank).experts[0].ratings == {"Roads": {"Aslali": (83, 83, 83)}}
    assert "belongs to another project" in text(
        preview(owner, answered, file=SimpleUploadedFile("back.xlsx", saved(book)))
    )


@pytest.mark.parametrize("name", SOLVED)
@pytest.mark.slow
def test_each_sample_gives_its_result_when_stored(owner, name):
    confirm(owner, preview(owner, None, file=sample(name)))
    row = Project.objects.get()
    result, expected = solve(value(row)), EXPECTED[name]
    if "weights" in expected:
        found = dict(zip(result.project.criterion, result.panel.leaf_weights, strict=True))
    else:
        found = dict(zip(result.project.alternative_names, result.panel.scores, strict=True))
    assert found == pytest.approx(expected.get("weights") or expected["scores"], abs=1e-6)
    assert owner.get(url("results", row)).status_code == owner.get(url("results-workbook", row)).status_code == 200


FAULTY = "Name,bo_A,bo_B,ow_A,ow_B\nOne,1,3,3,1\nTwo,1,33,3,1\nThree,2,1,1,2"


def experts():
    return {expert.name: expert.importance[None].pairs for expert in value(Project.objects.get()).experts}


def test_a_faulty_row_is_left_out_unless_it_is_mended(owner):
    confirm(owner, preview(owner, None, pasted=FAULTY))
    assert list(experts()) == ["One", "Three"]


def test_a_faulty_row_can_be_mended(owner):
    confirm(owner, change(owner, preview(owner, None, pasted=FAULTY), {"cell C3": "3"}))
    assert experts()["Two"] == {("A", "B"): 3}


def test_a_faulty_row_can_be_left_out_and_that_undone(owner):
    shown = press(owner, preview(owner, None, pasted=FAULTY), "Leave out row 3")
    assert "33 is not on the scale" not in text(shown)
    assert "33 is not on the scale" in text(owner.post(shown.request["PATH_INFO"], {"again": ""}))


def test_one_experts_table_with_a_fault_waits_for_it_to_be_mended(owner):
    confirm(owner, preview(owner, None, pasted="Site,Cost\nA,3\nB,3o"))
    assert not Project.objects.exists()


def test_a_correction_that_arrives_with_the_confirmation_is_shown_first(owner):
    shown = preview(owner, None, pasted=FAULTY)
    name = json.dumps(["name", "", "A"])
    again = owner.post(
        shown.request["PATH_INFO"], {"confirm": shown.context["shown"], name: "Rent", f"was:{name}": "A"}
    )
    assert "confirm again" in text(again) and not Project.objects.exists()
    confirm(owner, again)
    assert experts()["One"] == {("Rent", "B"): 3}


@pytest.mark.parametrize("answer", ["{", '[["column", "B=nonsense", ""]]', '[["layout", "nonsense", ""]]'])
def test_a_wrong_correction_is_refused_and_the_earlier_ones_stay(owner, answer):
    shown = change(owner, preview(owner, None, pasted=FAULTY), {"cell C3": "3"})
    refused = owner.post(shown.request["PATH_INFO"], {"answer": answer})
    assert "That change was not made" in text(refused)
    confirm(owner, refused)
    assert len(experts()) == 3


@pytest.mark.slow
def test_every_layout_can_be_chosen_for_every_sample(owner):
    for name in EXPECTED:
        shown = preview(owner, None, file=sample(name))
        for layout in layouts():
            shown = change(owner, shown, {"layout": layout})
            assert shown.status_code == 200 and "How it is read" in text(shown), (name, layout)


def test_several_files_become_one_panel(owner):
    files = [sample("solver-workbook.xlsx", "Buyer.xlsx"), sample("row-per-criterion.csv", "Planner.csv")]
    confirm(owner, preview(owner, None, file=files))
    assert list(experts()) == ["Buyer", "Planner"] and experts()["Buyer"] == experts()["Planner"]


def test_a_correction_holds_for_every_copy_of_one_form(owner):
    files = [SimpleUploadedFile(f"{name}.csv", b"a,b,c\nRent,1,3\nTax,3,1") for name in ("One", "Two")]
    confirm(owner, change(owner, preview(owner, None, file=files), {"layout": "criterion-rows"}))
    assert experts() == {name: {("Rent", "Tax"): 3} for name in ("One", "Two")}


def test_several_offline_questionnaires_come_back_together(owner, stored, warehouse):
    row = stored(replace(warehouse, experts=(Expert("One"), Expert("Two"))))
    files = []
    for rating, expert in enumerate(row.experts.all(), 70):
        book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", row, expert.pk)).content))
        book["Part II"]["C3"] = rating
        files.append(SimpleUploadedFile("back.xlsx", saved(book)))
    confirm(owner, preview(owner, row, file=files))
    assert [expert.ratings["Transport"]["Aslali"][1] for expert in value(row).experts] == [70, 71]


def test_two_values_in_a_project_that_does_not_count_them_are_said(owner, stored):
    row = stored(Study(criteria=tuple(map(Criterion, ["Rent", "Noise", "Parking", "Daylight"]))))
    assert "“P2” gave best over worst twice" in text(
        preview(owner, row, file=sample("two-values-for-best-over-worst.csv"))
    )


def test_each_template_downloads_and_uploads(owner):
    addresses = re.findall(r'href="(/uploads/templates/[^"]+)"', owner.get("/uploads/").content.decode())
    assert len(addresses) == 16
    for address in addresses:
        shown = preview(owner, None, file=SimpleUploadedFile("template.xlsx", owner.get(address).content))
        assert confirm(owner, shown).status_code == 302
    assert owner.get("/uploads/templates/pairwise.xlsx").status_code == 404
