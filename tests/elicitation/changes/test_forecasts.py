"""Every confirmation says what the change does to the result, and that is what then happens."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from elicitation import models
from elicitation.jobs.runs import run_job
from solver.project.choice import Bounds, Choice
from solver.project.value import Alternative, Criterion, Project
from tests.elicitation.changes.test_changing_a_project import settings_form
from tests.elicitation.helpers import forecast_in, form_fields, item, scores_of, text, url, value, weights_of

STANDS = "The leading alternatives and the weights stand."
AS_SHOWN = {"abs": 5.1e-5}


def check_forecast(asked, before, after, number=0):
    """`before` and `after` are each the weights and the scores. What has no table must not have moved."""
    (old_weights, old_scores), (new_weights, new_scores) = before, after
    weights, leaders = forecast_in(asked, "Weights", number), forecast_in(asked, "Leading alternatives", number)
    if weights is None:
        assert list(new_weights.values()) == approx(list(old_weights.values()), **AS_SHOWN)
    else:
        assert {name: cells[1] for name, cells in weights.items() if cells[1] is not None} == approx(
            new_weights, **AS_SHOWN
        )
        assert sorted(cells[0] for cells in weights.values() if cells[0] is not None) == approx(
            sorted(old_weights.values()), **AS_SHOWN
        )
    top = sorted(new_scores.values(), reverse=True)[:3]
    if leaders is None:
        assert top == approx(sorted(old_scores.values(), reverse=True)[:3], **AS_SHOWN)
    else:
        shown = {name: cells[3] for name, cells in leaders.items() if cells[3] is not None}
        assert shown == approx({name: new_scores[name] for name in shown}, **AS_SHOWN)
        assert list(shown.values())[:3] == approx(top, **AS_SHOWN)


def figures(row):
    return weights_of(row), scores_of(row)


def confirmed(owner, row, address, fields, way="", number=0):
    """Asks, checks that nothing has changed, goes on, and holds the forecast to what happened."""
    before, project = figures(row), value(row)
    asked = owner.post(address, fields)
    assert "Nothing has changed yet" in text(asked) and value(row) == project
    owner.post(address, fields | {"confirmed": way})
    check_forecast(asked, before, figures(row), number)
    return asked


@pytest.fixture
def study(stored, suppliers):
    return stored(replace(suppliers, every_answer=True))


@pytest.mark.slow
def test_a_new_criterion_shows_the_published_figures_beside_the_new_ones(owner, stored, warehouse):
    row = stored(replace(warehouse, every_answer=True))
    asked = confirmed(owner, row, url("criteria", row), {"lines": "Flood risk"})
    # Every score keeps five sixths, and gains a sixth of the priority 1/5 that all share on the newcomer.
    assert forecast_in(asked, "Leading alternatives")["Vapi"] == approx(
        [1, 1, 0.3369, 0.3369 * 5 / 6 + 1 / 30], abs=1e-4
    )
    assert forecast_in(asked, "Weights")["Flood risk"] == [None, 0.1667]
    assert "Vapi will still come first." in text(asked)


def test_a_change_that_takes_the_result_away_says_so(owner, answered):
    asked = owner.post(url("criteria", answered), {"lines": "Flood risk"})
    assert "There will be no result" in text(asked) and forecast_in(asked, "Weights")["Transport"][1] is None


def test_a_sibling_of_typed_weights_is_asked_about(owner, stored):
    row = stored(Project(every_answer=True, criteria=(Criterion("Price", weight=3), Criterion("Look", weight=1))))
    asked = confirmed(owner, row, url("criteria", row), {"lines": "Risk"})
    assert forecast_in(asked, "Weights") == {"Price": [0.75, 0.5], "Look": [0.25, 0.1667], "Risk": [None, 0.3333]}


def test_a_project_that_is_still_being_set_up_is_not_asked_about(owner, stored):
    rent = Criterion("Rent", better="lower", values={"North": (900,) * 3})
    row = stored(Project(every_answer=True, criteria=(rent,), alternatives=(Alternative("North"),)))
    assert owner.post(url("criteria", row), {"lines": "Light"}).status_code == 302


def test_removing_the_last_alternative_says_that_the_result_stands(owner, answered):
    scores = scores_of(answered)
    assert STANDS in text(
        confirmed(owner, answered, url("item-remove", answered, item(answered, min(scores, key=scores.get))), {})
    )


@pytest.mark.parametrize("name", ["Cost", "Unit price", "Supplier D"])
def test_a_removal_in_a_panel(owner, study, name):
    assert STANDS not in text(confirmed(owner, study, url("item-remove", study, item(study, name)), {}))


def test_a_criterion_that_is_renamed_as_it_turns_keeps_its_row(owner, study):
    page = url("item", study, item(study, "Unit price"))
    asked = confirmed(owner, study, page, form_fields(owner.get(page)) | {"name": "Price", "better": "higher"})
    assert "The weights stand." in text(asked)


@pytest.mark.parametrize(("action", "stands"), [("leave-out", False), ("remove", False), ("erase", True)])
def test_an_act_on_an_expert(owner, study, action, stands):
    page = url("expert-act", study, study.experts.first().pk)
    assert (STANDS in text(confirmed(owner, study, page, {"action": action, "ask": "1"}))) == stands


def test_settings(owner, study):
    confirmed(owner, study, url("settings", study), settings_form(owner, study, references=3, pooling="geometric"))
    fields = settings_form(owner, study, scale_high=1000)
    assert text(confirmed(owner, study, url("settings", study), fields, "convert")).count(STANDS) == 2


def test_an_answer_scale_is_tried_without_leaving_a_snapshot(owner, study):
    fields = form_fields(owner.get(url("wording", study))) | {"answer_scale": "five-words"}
    assert forecast_in(confirmed(owner, study, url("wording", study), fields, "convert"), "Weights")
    assert study.snapshots.count() == 1


def test_an_upload_that_corrects_a_reference(owner, stored, warehouse):
    row = stored(replace(warehouse, every_answer=True))
    before = figures(row)
    table = {"pasted": "Alternative,Labour and safety\nVapi,40\nPalsana,99", "expert": warehouse.experts[0].name}
    shown = owner.post(url("project-upload", row), table, follow=True)
    owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
    assert "will come first instead of Vapi" in text(shown)
    check_forecast(shown, before, figures(row))


def test_limits_that_would_stop_applying_are_named_and_the_rest_go_on(owner, stored, suppliers):
    choice = Choice(2, totals=(Bounds("Unit price", at_most=100),), exclude=("Supplier D",))
    row = stored(replace(suppliers, choice=choice))
    for name, limit in (("Unit price", "Total Unit price at most 100"), ("Supplier D", "Never take Supplier D")):
        asked = confirmed(owner, row, url("item-remove", row, item(row, name)), {})
        assert f"The limit “{limit}” will stop applying." in text(asked)
    assert value(row).choice == Choice(2)


def test_a_large_project_has_its_forecast_made_by_a_job(owner, study, settings):
    settings.HAS_WORKER = True
    before, address = figures(study), url("item-remove", study, item(study, "Cost"))
    waiting = owner.post(address)
    assert "Working out what it does to the result" in text(waiting)
    run_job.call(models.Job.objects.get().pk)
    ready = owner.get(re.search(r'hx-get="([^"]*forecasts[^"]*)"', waiting.content.decode())[1])
    owner.post(address, {"confirmed": ""})
    assert forecast_in(ready, "Weights")
    check_forecast(ready, before, figures(study))


def test_an_upload_into_a_large_project_has_its_forecast_fetched_by_the_preview(owner, study):
    before = figures(study)
    shown = owner.post(url("project-upload", study), {"pasted": "Criterion\nFlood risk"}, follow=True)
    ready = owner.get(re.search(r'hx-get="([^"]*forecast/)"', shown.content.decode())[1])
    owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
    assert forecast_in(ready, "Weights")["Flood risk"][0] is None
    check_forecast(ready, before, figures(study))
