"""What an evaluation of bids adds to the database."""

import pytest

from elicitation.store.loading import load
from elicitation.store.staged_import import stage_project
from solver.files.formats.document import read_document
from tests.elicitation.helpers import value
from tests.tenders import tender, tender_with_everything

pytestmark = pytest.mark.database


def test_the_database_loses_nothing(stored, owner):
    project = read_document(tender_with_everything()).project
    assert value(stored(project)) == project
    assert value(stage_project(owner.user, project)) == project


def test_one_experts_questionnaire_knows_what_the_whole_panel_has_put_out(stored):
    row = stored(read_document(tender(Quality={"pass_mark": 4.5})).project)
    assert load(row, [row.experts.get(name="Two")]).project.out_names == {"A"}
    row = stored(read_document(tender(Quality={"pass_mark": 4})).project)
    assert load(row, [row.experts.get(name="One")]).project.out_names == set()
