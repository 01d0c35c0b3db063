import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from elicitation.models import Project
from elicitation.store import saving
from solver.files.formats.workbook_writer import write_project_workbook
from tests.builders import saved
from tests.elicitation.helpers import Answering, item, text, url, value

TABLE = "Site\tTransport\nVapi\t(80, 90, 95)\nSurat\t70"


def preview(client, row, **fields):
    return client.post(url("project-upload", row) if row else "/uploads/", fields, follow=True)


def confirm(client, shown):
    return client.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})


def test_nothing_changes_until_the_preview_is_confirmed(owner, answered):
    before, shown = value(answered), preview(owner, answered, pasted=TABLE, add_names="on")
    assert "1 alternative: “Surat”" in text(shown) and "Transport, Vapi: 85/91/96 → 80/90/95" in text(shown)
    assert value(answered) == before
    confirm(owner, shown)
    ratings = value(answered).experts[0].ratings["Transport"]
    assert (ratings["Vapi"], ratings["Surat"], ratings["Morbi"]) == ((80, 90, 95), (70, 70, 70), (72, 78, 85))


def test_a_refused_paste_stays_in_the_box(owner, answered):
    page = text(preview(owner, answered, pasted=TABLE))
    assert "Cell A3: “Surat” is not one of the alternatives" in page and "Vapi (80, 90, 95)" in page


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
