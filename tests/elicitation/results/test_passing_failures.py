"""A failure of the solver is shown once, and is not kept as the page."""

from dataclasses import replace

import pytest

from solver.errors import SolverError
from solver.project.choice import Choice
from tests.builders import flat_project
from tests.elicitation.helpers import text, url


def fail(*_):
    raise SolverError("HiGHS stopped early.")


@pytest.mark.parametrize("experts", [1, 9], ids=["in the request", "as a job"])
@pytest.mark.parametrize("failing", ["elicitation.results.rendering.solve", "solver.analysis.decide"])
def test_the_next_look_tries_again(owner, stored, monkeypatch, experts, failing):
    address = url("results-page", stored(replace(flat_project(4, 2, experts), choice=Choice(2))), "choose")
    with monkeypatch.context() as broken:
        broken.setattr(failing, fail)
        assert "HiGHS stopped early." in text(owner.get(address))
    assert "The chosen set" in text(owner.get(address))
