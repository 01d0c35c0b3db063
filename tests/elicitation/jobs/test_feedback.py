"""An answer is acknowledged before a slow method has solved it."""

from dataclasses import replace

import pytest

from elicitation.jobs import requesters
from elicitation.models import Job
from solver.errors import SolverError
from solver.method.options import Options
from solver.method.weights import WeightProblem
from solver.project.subsets import unanswered
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, form_fields, text

HTMX = {"HX-Request": "true"}


@pytest.fixture
def by_ratio(stored):
    return stored(replace(unanswered(flat_project(4, 3, experts=14)), options=Options("crisp-ratio")))


def answer(row, name="Expert 1"):
    """2, 2 and 4 fit exactly, so the weights are 4/7, 2/7 and 1/7. Returns the reply to the last answer."""
    expert = Answering(row, name)
    expert.save(expert.page("importance"), "ends", [expert.ids["Criterion 1"], expert.ids["Criterion 3"]])
    expert.pair(None, "Criterion 1", "Criterion 2", 2)
    expert.pair(None, "Criterion 2", "Criterion 3", 2)
    return expert, expert.pair(None, "Criterion 1", "Criterion 3", 4)


def bars(expert):
    return expert.client.get(expert.page("importance"), {"implied": ""}, headers=HTMX)


def refuse_to_solve(problem):
    raise SolverError("The solver stopped.")


def test_a_save_solves_nothing_and_the_bars_follow(by_ratio, work_off, monkeypatch):
    with monkeypatch.context() as saving:
        saving.setattr(WeightProblem, "solve", refuse_to_solve)
        expert, reply = answer(by_ratio)
        assert "Your answers fit together." in text(reply) and b'id="solving"' in reply.content
        assert b'id="solving"' in bars(expert).content and b'id="solving"' in bars(expert).content
    assert work_off() == 1
    shown = bars(expert).context["implied"].bars
    assert [(bar.name[-1], bar.share) for bar in shown] == [("1", "57%"), ("2", "29%"), ("3", "14%")]
    assert "57%" in text(answer(by_ratio, "Expert 2")[1])  # the same answers are solved once


def test_a_page_has_its_bars_without_scripts(by_ratio):
    expert, _ = answer(by_ratio)
    assert "57%" in text(expert.client.get(expert.page("importance")))


def test_going_on_waits_for_no_bars(by_ratio, work_off):
    expert, _ = answer(by_ratio)
    assert expert.client.post(expert.page("importance")).status_code == 302 and not Job.objects.exists()


def test_a_crowd_asks_again_and_is_not_refused(by_ratio, work_off):
    experts = [answer(by_ratio, f"Expert {number}")[0] for number in range(1, 15)]
    assert all(b'id="solving"' in bars(expert).content for expert in experts)
    assert work_off() == requesters.UNFINISHED_JOBS
    assert "57%" in text(bars(experts[-1]))


def test_a_page_stops_asking_when_solving_fails(by_ratio, monkeypatch):
    expert, _ = answer(by_ratio)
    monkeypatch.setattr(WeightProblem, "solve", refuse_to_solve)
    assert bars(expert).content.strip() == b""


@pytest.mark.parametrize("criterion", [None, "Criterion 1", "Criterion 3"])
def test_a_save_in_a_short_questionnaire_solves_nothing(stored, work_off, monkeypatch, criterion):
    row = stored(replace(flat_project(30, 3), options=Options("crisp-ratio", levels=7), short=True))
    expert = Answering(row)
    page = expert.page("references" if criterion else "importance", criterion)
    fields = form_fields(expert.client.get(page))
    monkeypatch.setattr(WeightProblem, "solve", refuse_to_solve)
    unit = next(key for key in fields if key.startswith("was.pair-")).removeprefix("was.")
    for step in (7, 8):
        assert b'id="solving"' in expert.save(page, unit, [step], basis=fields["basis"]).content
