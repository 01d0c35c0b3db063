from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.models import Project
from elicitation.store import staged_import
from elicitation.store.loading import load
from elicitation.upkeep.expiry import clear_expired
from tests.elicitation.helpers import text, url

pytestmark = pytest.mark.database


def test_a_project_stored_in_parts_is_hidden_until_it_is_whole(owner, panel, suppliers, monkeypatch):
    monkeypatch.setattr(staged_import, "RATINGS_A_PART", 1)
    whole = load(panel).project
    panel.delete()
    row = staged_import.stage_project(owner.user, suppliers)
    assert suppliers.title not in text(owner.get("/"))
    assert owner.get(url("project", row)).status_code == owner.post(url("recover", row)).status_code == 404
    staged_import.publish_staged(row)
    assert suppliers.title in text(owner.get("/")) and load(row).project == whole


def test_one_that_never_became_whole_is_cleared_away(owner, answered, suppliers):
    staged_import.stage_project(owner.user, suppliers)
    clear_expired()
    assert Project.objects.count() == 2
    Project.objects.update(created=timezone.now() - timedelta(days=2))
    clear_expired()
    assert Project.objects.get() == answered
