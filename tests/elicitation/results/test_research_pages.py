"""Bayesian weights, Compare methods and the tables for a paper, as pages."""

import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pytest import approx

from elicitation import models
from elicitation.results.pages import PAGES
from solver.method.bayesian.problem import BayesianProblem
from solver.method.pooling import Pooling
from solver.project.choice import Choice
from tests.builders import study
from tests.elicitation.helpers import forget_results, text, url
from tests.solver.method.test_bayesian import CASES
from tests.solver.scoring.test_bayesian_pooling import panel_of


@pytest.fixture
def samplings(monkeypatch):
    solve, keys = BayesianProblem.solve, []

    def counted(problem, progress=None):
        keys.append(problem.key)
        return solve(problem, progress)

    monkeypatch.setattr(BayesianProblem, "solve", counted)
    return keys


def heaviest_in(page):
    return float(re.search(r"C0 weighs most \(([\d.]+)%\)", page)[1]) / 100


def bayesian(row):
    return url("results-page", row, "bayesian")


def test_the_page_has_the_weights_the_credal_ranking_and_how_it_differs(owner, stored):
    row = stored(panel_of(CASES[2]))
    page = text(owner.get(bayesian(row)))
    assert (
        heaviest_in(page) == approx(CASES[2]["expected"]["weights"][0], abs=0.003)
        and "Credal ranking" in page
        and "asks something else" in page
    )
    assert "It is not the credal ranking" in text(owner.get(url("results-page", row, "panel")))
    assert row.jobs.count() == 1  # a small project's other pages are made in the request


def test_one_expert_is_not_offered_the_page(owner, answered):
    assert "Bayesian" not in text(owner.get(url("results", answered)))
    assert owner.get(bayesian(answered)).url == url("results", answered)
    assert owner.get(url("results-chart", answered, "credal-ranking", "svg")).status_code == 404


@pytest.mark.database
@pytest.mark.slow
def test_a_group_is_sampled_once_for_its_answers_whatever_else_changes(owner, stored, samplings):
    row = stored(study(2, (2, 3), 0))
    first = text(owner.get(bayesian(row)))
    assert len(samplings) == 3
    row.experts.filter(name="Member 1").update(name="Someone")
    forget_results()
    assert text(owner.get(bayesian(row))) == first.replace("Member 1", "Someone") and len(samplings) == 3


@pytest.mark.database
@pytest.mark.parametrize("looked_at_before", [True, False])
def test_a_snapshot_keeps_its_posterior(owner, stored, samplings, looked_at_before):
    row = stored(panel_of(CASES[2]))
    if looked_at_before:
        owner.get(bayesian(row))
    owner.post(url("snapshots", row), {"name": "Frozen"})
    address = url("snapshot-page", row, row.snapshots.get().pk, "bayesian")
    if not looked_at_before:
        owner.get(address)
    models.Solution.objects.all().delete()
    models.Job.objects.all().delete()
    forget_results()
    assert heaviest_in(text(owner.get(address))) == approx(CASES[2]["expected"]["weights"][0], abs=0.003)
    assert len(samplings) == 1


@pytest.mark.slow
def test_with_bayesian_pooling_every_page_works_or_says_what_it_leaves_out(owner, stored):
    row = stored(replace(study(2, (2, 3), 3), pooling=Pooling.BAYESIAN, choice=Choice(2)))
    pages = {slug: owner.get(url("results-page", row, slug), follow=True) for slug in PAGES if slug}
    assert all(page.status_code == 200 and "could not be finished" not in text(page) for page in pages.values())
    assert "answers behind the Bayesian weights are not tried" in text(pages["certainty"])
    assert "with the Bayesian weights held as they are" in text(pages["panel"])
    assert "no fuzzy range" in text(pages["figures"]) and "the same under all of them" in text(pages["methods"])
    assert "Experts' mean" in text(pages["bayesian"])


def test_compare_methods_opens_with_a_sentence_and_has_the_working_one_click_further(owner, answered):
    response = owner.get(url("results-page", answered, "methods"), {"swept": 4})
    page = text(response)
    assert page.index("Vapi is first by seven of eight other methods.") < page.index("Spearman") < page.index("ξ / CI")
    assert "come first at some weight of Labour and safety" in page
    assert "working/?method=2" in response.content.decode()
    working = text(owner.get(url("results-page", answered, "working"), {"method": 2}))
    assert all(title in working for title in ("The decision matrix", "TOPSIS: Normalised", "TOPSIS: Weighted", "D+"))
    assert owner.get(url("results-page", answered, "working"), {"method": 8}).status_code == 404


@pytest.mark.slow
def test_the_workbook_has_the_new_tables(owner, stored):
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", stored(study(2, (2, 3), 3)))).content))
    new = {"Group answers 3", "Group weights", "Classic ratio", "Bayesian weights", "Credal ranking", "Other ranks"}
    assert new | {"Other scores", "Agreement of methods", "Rank reversals", "Sweep"} <= set(book.sheetnames)
    assert [cell.value for cell in book["Weight tree"][3]][-2:] == ["Local rank", "Global rank"]


def test_a_chart_downloads_as_a_pdf_and_in_grey(owner, answered):
    pdf = owner.get(url("results-chart", answered, "hierarchy", "pdf"), {"download": ""})
    assert pdf["Content-Type"] == "application/pdf" and pdf.content.startswith(b"%PDF")
    address = url("results-chart", answered, "weights", "svg")
    assert b"#1f5fa8" in owner.get(address).content and b"#1f5fa8" not in owner.get(address, {"grey": ""}).content
