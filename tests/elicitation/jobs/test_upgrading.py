"""A job is stored with the path of its function, so moving that function needs a migration."""

from importlib import import_module

import pytest
from django.apps import apps
from django.utils.module_loading import import_string
from django_tasks_db.models import DBTaskResult

from elicitation.models import Job
from tests.elicitation.helpers import text, url

pytestmark = pytest.mark.database

MIGRATION = import_module("elicitation.migrations.0022_usual_names")
STORED_PATHS = [
    *MIGRATION.MOVED_FUNCTIONS.values(),
    "elicitation.changes.forecasts.make_forecast",
    "elicitation.results.rendering.render_job",
]


@pytest.mark.parametrize("path", STORED_PATHS)
def test_every_path_that_a_database_may_hold_leads_to_a_function(path):
    assert callable(import_string(path))


def upgrade_from(function):
    Job.objects.update(function=function)
    DBTaskResult.objects.update(task_path="elicitation.jobs.running.run_job")
    MIGRATION.follow_moved_functions(apps, None)


def test_a_job_that_was_queued_before_the_upgrade_runs(owner, large, work_off):
    owner.post(url("snapshots", large), {"name": "Before", "progress": 1})
    upgrade_from("elicitation.jobs.freezing.freeze")
    assert DBTaskResult.objects.get().task.name == "run_job"
    assert not large.snapshots.exists()
    work_off()
    assert large.snapshots.get().name == "Before"


def test_a_page_that_was_queued_before_the_upgrade_is_queued_again(owner, large, work_off):
    owner.get(url("results", large))
    poll = {"work": Job.objects.get().token}
    upgrade_from("elicitation.results.making.make")
    assert "Waiting for a worker" in text(owner.get(url("results", large), poll))
    work_off()
    assert "leads" in text(owner.get(url("results", large)))
