"""The Report page, its text and its downloads."""

import io
import json
import re
import zipfile
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.own_text import OwnText
from solver.project.subsets import unanswered, without_names
from tests.builders import study
from tests.elicitation.helpers import form_fields, text, url, value
from tests.solver.report.papers import word_text

BRIEF = {"document": "research", "chapters": "summary,background,panel,recommendation"}


@pytest.fixture
def row(stored):
    project = study(7, (2, 2), 3)
    sectors = ["Industry"] * 4 + ["University"] * 2 + ["Charity"]
    experts = [
        replace(e, profile={"Sector": own}, group=own[0]) for e, own in zip(project.experts, sectors, strict=True)
    ]
    return stored(replace(project, experts=tuple(experts)))


def page(row):
    return url("results-page", row, "report")


def save(client, row, shown=None, **texts):
    shown = shown or form_fields(client.get(page(row)))["shown"]
    data = {"document": "board", "chapter": ["summary", "recommendation"], "shown": shown}
    return client.post(url("results-paper", row), data | json.loads(shown) | texts)


def test_the_ticked_chapters_are_shown_in_the_papers_own_order(owner, row):
    chosen = owner.get(url("results-paper", row), {"document": "board", "chapter": ["weights", "summary", "unknown"]})
    assert chosen.url == f"{page(row)}?document=board&chapters=summary%2Cweights"
    paper = owner.get(chosen.url).content.decode().partition('id="paper"')[2]
    assert paper.index("<h3>In brief") < paper.index("<h3>What mattered") and "<h3>The ranking" not in paper
    assert "Tick at least one section" in text(owner.get(url("results-paper", row), follow=True))


def test_only_chapters_that_can_have_something_to_say_get_a_tick(owner, answered):
    ticks = text(owner.get(page(answered), {"document": "research", "chapters": "summary"}))
    assert "Robustness" in ticks and "Rounds" not in ticks and "under limits" not in ticks


def test_the_text_is_saved_shown_as_text_and_downloaded(owner, row):
    response = save(owner, row, recommendation="Take <b>C</b>.\r\nSoon.", get="docx")
    assert value(row).report == OwnText(recommendation="Take <b>C</b>.\nSoon.")
    preview = owner.get(response.url)
    assert '<p dir="auto">Take &lt;b&gt;C&lt;/b&gt;.</p><p dir="auto">Soon.</p>' in preview.content.decode()
    assert "Refresh" not in owner.get(response.url)
    file = owner.get(preview["Refresh"].partition("url=")[2])
    assert file["Content-Disposition"].endswith('board paper.docx"') and "Take <b>C</b>.\nSoon." in word_text(
        file.content
    )


def test_a_second_tab_neither_undoes_nor_silently_replaces_the_first(owner, row):
    second_tab = form_fields(owner.get(page(row)))["shown"]
    save(owner, row, background="From the first tab")
    save(owner, row, second_tab, discussion="From the second")
    assert value(row).report == OwnText(background="From the first tab", discussion="From the second")
    refused = save(owner, row, second_tab, background="Mine")
    assert "It now says: “From the first tab”" in text(refused) and "Mine" in text(refused)
    save(owner, row, form_fields(refused)["shown"], background="Mine")
    assert value(row).report == OwnText(background="Mine", discussion="From the second")


def test_text_that_is_too_long_is_refused_and_handed_back(owner, row):
    refused = text(save(owner, row, discussion="x" * 30_001, next_steps="Keep me"))
    assert "at most 30000 characters" in refused and "Keep me" in refused and value(row).report == OwnText()


@pytest.mark.database
def test_the_text_survives_both_files_and_the_database(stored, warehouse):
    project = replace(warehouse, report=OwnText("=1+1\n\nTwo lines", "2030", "", "上海"))
    files = {"project.json": write_json(project).encode(), "project.xlsx": write_project_workbook(project)}
    copies = [read_file(content, name).project for name, content in files.items()]
    assert [copy.report for copy in (*copies, value(stored(project)))] == [project.report] * 3


def test_a_paper_follows_show_and_hide_names_and_says_so(owner, row):
    file = owner.get(url("results-latex", row), BRIEF | {"names": "hidden"})
    archive = zipfile.ZipFile(io.BytesIO(file.content))
    source = " ".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".tex"))
    assert "It shows the whole panel. The experts' names are hidden." in source and "Industry & 4" in source
    assert not any(word in source for word in ("Member", "Charity", "University"))
    file = owner.get(url("results-docx", row), BRIEF | {"names": "hidden", "who": "group:I"})
    assert "This shows only the group “I”: 4 of the panel's 7 experts." in word_text(file.content)
    assert "described only as a whole" in word_text(file.content) and "I only.docx" in file["Content-Disposition"]


def test_a_snapshots_paper_has_its_figures_and_todays_text_but_a_shared_link_has_none(owner, row):
    save(owner, row, recommendation="Before")
    owner.post(url("snapshots", row), {"name": "For the board"})
    snapshot = row.snapshots.get()
    row.experts.filter(name="Member 1").update(included=False)
    address = url("snapshot-page", row, snapshot.pk, "report")
    assert "Before" in text(owner.get(address))
    save(owner, row, recommendation="After")
    shown = text(owner.get(address))
    assert "follows the snapshot “For the board”" in shown and "answers of 7 experts" in shown
    assert "After" in shown and "Before" not in shown + snapshot.document
    row.snapshots.update(shared=True, shows_names=False)
    shared = text(Client().get(reverse("shared-page", args=[snapshot.token, "report"]), BRIEF))
    assert "names are hidden" in shared and "Industry" in shared
    assert not any(word in shared for word in ("After", "Member", "Charity", "Write your own text"))
    assert Client().post(reverse("shared-paper", args=[snapshot.token]), {"background": "x"}).status_code == 403


def test_the_text_outlasts_an_upload_but_is_in_no_blank_copy_or_file_without_names(owner, row):
    file = SimpleUploadedFile("experts.csv", b"Expert\nNew")
    save(owner, row, discussion="Member 1 disagreed.")
    preview = owner.post(url("project-upload", row), {"file": file}, follow=True)
    confirm = re.search(r'name="confirm" value="(\w+)"', preview.content.decode())
    assert confirm and owner.post(preview.request["PATH_INFO"], {"confirm": confirm[1]}).status_code == 302
    project = value(row)
    assert len(project.experts) == 8 and project.report.discussion == "Member 1 disagreed."
    assert without_names(project).report == unanswered(project).report == OwnText()
