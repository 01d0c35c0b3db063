"""A setting that is added to the project value must reach every place that a project is kept in."""

from dataclasses import replace

import pytest

from elicitation.store.loading import load
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.value import PLAIN_SETTINGS, Project

pytestmark = pytest.mark.database

OTHER_VALUE = {bool: lambda usual: not usual, int: lambda usual: usual + 1, str: lambda usual: "es"}


@pytest.mark.parametrize("key", PLAIN_SETTINGS)
def test_a_setting_survives_both_files_and_the_database(stored, warehouse, key):
    usual = getattr(Project, key)
    value = OTHER_VALUE[type(usual)](usual)
    project = replace(warehouse, **{key: value})
    copies = [
        read_file(write_json(project).encode(), "project.json").project,
        read_file(write_project_workbook(project), "project.xlsx").project,
        load(stored(project)).project,
    ]
    assert [getattr(copy, key) for copy in copies] == [value] * 3
