import io
import sqlite3
import zipfile
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from openpyxl import load_workbook

from elicitation.models import Expert
from elicitation.upkeep import backups
from solver.errors import InputError
from solver.project.subsets import unanswered
from tests.builders import flat_project, saved
from tests.elicitation.helpers import text, url, value

pytestmark = [pytest.mark.database, pytest.mark.django_db(transaction=True)]


def test_a_restore_that_fails_at_its_end_leaves_room_for_new_rows(blank, tmp_path):
    backups.write_backup(tmp_path / "whole.zip")
    with zipfile.ZipFile(tmp_path / "whole.zip") as whole, zipfile.ZipFile(tmp_path / "broken.zip", "w") as broken:
        for name in whole.namelist():  # the projects' owner is missing, which shows only at the commit
            broken.writestr(name, b"" if name == "auth.user.jsonl" else whole.read(name))
    blank.experts.create(name="Second")
    with pytest.raises(InputError, match="Nothing was changed"):
        backups.restore_backup(tmp_path / "broken.zip", overwrite=True)
    blank.experts.create(name="Third")
    assert blank.experts.count() == 3


def test_a_restore_needs_few_variables_in_one_statement(stored, tmp_path):
    row = stored(flat_project(1500, 2))
    before = value(row)
    backups.write_backup(tmp_path / "large.zip")
    database = connection.connection if connection.vendor == "sqlite" else sqlite3.connect(":memory:")
    usual = database.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)  # as older builds have it
    try:
        backups.restore_backup(tmp_path / "large.zip", overwrite=True)
    finally:
        database.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, usual)
    assert value(row) == before


def test_a_questionnaire_is_not_credited_to_whoever_has_its_experts_id_now(owner, stored, warehouse):
    row = stored(replace(unanswered(warehouse), experts=()))
    pk = row.experts.create(name="Lost in a restore").pk
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", row, pk)).content))
    Expert.objects.filter(pk=pk).delete()
    row.experts.create(pk=pk, name="Somebody else")
    page = owner.post(url("project-upload", row), {"file": SimpleUploadedFile("q.xlsx", saved(book))}, follow=True)
    assert "an expert who is no longer in the project" in text(page)
