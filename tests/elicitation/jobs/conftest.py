import pytest
from django_tasks_db.models import DBTaskResult

from elicitation.jobs.runs import run_job
from elicitation.views import jobs
from tests.builders import flat_project


@pytest.fixture
def work_off(settings, monkeypatch):
    """A server that has a worker, which does nothing until this is called. It returns how many tasks there were."""
    settings.HAS_WORKER = True
    for name in ("FIRST_LOOK_SECONDS", "POLL_SECONDS", "LONG_POLL_SECONDS", "PATIENT_SECONDS"):
        monkeypatch.setattr(jobs, name, 0)

    def take_all():
        tasks = list(DBTaskResult.objects.ready())
        for task in tasks:
            task.claim("test")
            run_job.call(*task.args_kwargs["args"])
        return len(tasks)

    return take_all


@pytest.fixture
def large(stored):
    return stored(flat_project(6, 2, experts=9))
