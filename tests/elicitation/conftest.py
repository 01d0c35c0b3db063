import pytest
from django.test import Client

from elicitation.store.saving import create_project
from solver.method.weights import WeightProblem
from solver.project.subsets import unanswered
from tests.elicitation.helpers import forget_results

SOLVED = {}


@pytest.fixture(autouse=True)
def _fresh_process(db):
    forget_results()


@pytest.fixture(autouse=True)
def _each_comparison_solved_once(monkeypatch):
    """These tests meet the same few comparisons again and again. tests/solver has the tests of solving them."""
    solve = WeightProblem.solve

    def solve_once(problem):
        inputs = problem.comparison, problem.options
        if inputs not in SOLVED:
            SOLVED[inputs] = solve(problem)
        return SOLVED[inputs]

    monkeypatch.setattr(WeightProblem, "solve", solve_once)


@pytest.fixture
def sign_in(django_user_model):
    def as_analyst(username, **fields):
        client = Client()
        client.user = django_user_model.objects.create_user(username, **fields)
        client.force_login(client.user)
        return client

    return as_analyst


@pytest.fixture
def owner(sign_in):
    return sign_in("owner")


@pytest.fixture
def stored(owner):
    return lambda project: create_project(owner.user, project)


@pytest.fixture
def answered(stored, warehouse):
    return stored(warehouse)


@pytest.fixture
def blank(stored, warehouse):
    return stored(unanswered(warehouse))


@pytest.fixture
def panel(stored, suppliers):
    return stored(suppliers)
