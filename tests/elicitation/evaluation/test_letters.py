"""The evaluation report and the feedback letters, from the Report page."""

import io
import zipfile

import pytest
from django.test import Client
from django.urls import reverse

from solver.examples import example_path
from solver.files.reading import read_path
from tests.elicitation.helpers import text, url
from tests.solver.report.papers import word_text

BIDDERS = ["Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple"]


@pytest.fixture
def cleaning(stored):
    return stored(read_path(example_path("cleaning")).project)


def letters_in(response):
    with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
        return {name: word_text(archive.read(name)) for name in archive.namelist()}


def test_they_are_offered_only_where_a_project_evaluates(owner, row, answered):
    assert "Feedback letter" in text(owner.get(url("results-page", row, "report")))
    assert "Feedback letter" not in text(owner.get(url("results-page", answered, "report")))


def test_each_bidder_gets_a_letter_that_names_nobody_else(owner, cleaning):
    letters = letters_in(owner.get(url("results-letters", cleaning)))
    assert len(letters) == len(BIDDERS)
    for bidder, (file_name, letter) in zip(BIDDERS, letters.items(), strict=True):
        assert [name for name in BIDDERS if name in letter + file_name] == [bidder]
        assert "evaluator" not in letter


def test_one_letter_is_chosen_previewed_and_downloaded(owner, cleaning):
    chosen = owner.get(url("results-paper", cleaning), {"document": "letter", "bid": "1", "chapter": "reasons"})
    assert "The plan does not say how the work would be checked." in text(owner.get(chosen.url))
    file = owner.get(url("results-docx", cleaning), {"document": "letter", "bid": "1"})
    assert file["Content-Disposition"].endswith('"Birch - feedback letter.docx"')


def test_a_bidder_who_is_not_there_has_no_letter(owner, cleaning):
    assert owner.get(url("results-docx", cleaning), {"document": "letter", "bid": "7"}).status_code == 404


def test_a_snapshot_writes_the_letters_of_its_day(owner, cleaning):
    owner.post(url("snapshots", cleaning), {"name": "The award"})
    then = letters_in(owner.get(url("results-letters", cleaning)))
    owner.post(url("item-withdraw", cleaning, cleaning.items.get(name="Hazel").pk), {"reason": "Gone"})
    assert letters_in(owner.get(url("results-letters", cleaning))) != then
    frozen = letters_in(owner.get(url("snapshot-letters", cleaning, cleaning.snapshots.get().pk)))
    assert "85.1" in next(letter for name, letter in frozen.items() if "Hazel" in name)


def test_a_shared_link_gives_no_evaluators_name_in_the_report(owner, cleaning):
    owner.post(url("snapshots", cleaning), {"name": "The award"})
    cleaning.snapshots.update(shared=True)
    address = reverse("shared-docx", args=[cleaning.snapshots.get().token])
    report = word_text(Client().get(address, {"document": "evaluation"}).content)
    assert "Hazel" in report and "Facilities evaluator" not in report
