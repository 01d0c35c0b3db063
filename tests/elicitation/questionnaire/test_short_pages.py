"""The short questionnaire, through its pages."""

import json
from dataclasses import replace

import pytest

import weighpoint
from solver.files.formats.project_json import document_of
from solver.project.steps import Progress
from tests.elicitation.helpers import Answering, form_fields, text, url, value
from tests.simulated import answered_by, study


@pytest.fixture
def after(stored):
    """A project whose expert has done so many pages."""

    def project(pages):
        blank, minds = study(30, 4)
        return stored(answered_by(replace(blank, short=True), minds, pages))

    return project


def next_step(row):
    return weighpoint.next_step(document_of(value(row)), "Expert 1")


def shown_names(page):
    return [row.name for row, *_ in page.context["rows"]]


def test_the_page_asks_what_next_step_says_and_later_ones_wait(after):
    row = after(5)
    expert, step = Answering(row), next_step(row)
    page = expert.client.get(expert.home, follow=True)
    assert (page.context["leaf"].name, shown_names(page)) == (step["criterion"], step["items"])
    assert f"reach the top any more: {30 - len(step['items'])}." in text(page)
    (last,) = set(value(row).criterion) - set(expert.answers.ratings) - {step["criterion"]}
    assert expert.client.get(expert.page("ratings", last)).url == expert.home


def test_a_save_counts_only_those_that_are_asked(after):
    row = after(5)
    expert, step = Answering(row), next_step(row)
    page = expert.page("ratings", step["criterion"])
    shown = form_fields(expert.client.get(page))["elsewhere"]
    reply = expert.save(page, f"rate-{expert.ids[step['items'][0]]}", ["", "50", ""], elsewhere=shown)
    assert f"{len(step['items']) - 1} still to fill in" in text(reply)


def test_a_pasted_column_goes_down_the_rows_that_are_shown(after):
    row = after(5)
    expert, step = Answering(row), next_step(row)
    column = json.dumps("\n".join(str(number + 1) for number in range(len(step["items"]))))
    expert.save(expert.page("ratings", step["criterion"]), "paste-1", [column, expert.ids[step["items"][0]], 1])
    ratings = expert.answers.ratings[step["criterion"]]
    assert [ratings[name][1] for name in step["items"]] == list(range(1, len(step["items"]) + 1))
    assert next_step(row)["part"] == 3


def test_bringing_one_back_asks_for_it_with_a_word_and_can_be_undone(after):
    row = after(None)
    expert = Answering(row)
    address = f"{expert.home}set-aside/"
    listed = expert.client.get(address)
    entry = listed.context["page"][0]
    assert "has gone back" not in text(listed)
    expert.client.post(address, form_fields(listed) | {"bring": entry.id})
    assert next_step(row)["items"] == [entry.name]
    page = expert.client.get(expert.home, follow=True)
    assert "has gone back" in text(page) and entry.name in shown_names(page)
    expert.client.post(address, {"release": entry.id})
    assert next_step(row) is None


def test_a_changed_weighing_that_reopens_a_page_is_announced_once(after):
    row = after(None)
    expert, first = Answering(row), Answering(row).answers.importance[None]
    page = expert.page("importance")
    opened = form_fields(expert.client.get(page))
    expert.save(page, "ends", [expert.ids[first.worst], expert.ids[first.best]])
    for more, less in expert.answers.importance[None].questions:
        expert.pair(None, more, less, 9 if more == first.worst else 1)
    reopened = expert.client.post(page, {"elsewhere": opened["elsewhere"], "autosaved": "1"}, follow=True)
    assert "has gone back" in text(reopened) and reopened.context["leaf"].name == first.worst
    fields = {name: given or "50" for name, given in form_fields(reopened).items() if not name.endswith((".0", ".2"))}
    kept = {name: given for name, given in form_fields(reopened).items() if name.startswith("was.")}
    onward = expert.client.post(expert.page("ratings", first.worst), fields | kept, follow=True)
    assert len(expert.answers.ratings[first.worst]) == 30 and "has gone back" not in text(onward)


def test_settings_estimate_the_saving_and_say_what_switching_off_costs(owner, after):
    row = after(None)
    page = owner.get(url("settings", row))
    assert "Recommended: with 30 alternatives it saves about" in text(page)
    fields = form_fields(page)
    owner.post(url("settings", row), {name: given for name, given in fields.items() if name != "every_answer"})
    row.refresh_from_db()
    assert row.every_answer
    del fields["short"]
    unasked = sum(map(len, Progress(value(row), value(row).experts[0]).expert.set_aside.values()))
    assert f"Expert 1: {unasked} more questions to answer" in text(owner.post(url("settings", row), fields))


def test_the_ranking_and_its_chart_say_that_it_is_rough_and_the_weights_do_not(owner, after):
    row = after(None)
    assert "below the shortlist is rough" in text(owner.get(url("results", row)))
    charts = {name: owner.get(url("results-chart", row, name, "svg")).content for name in ("ranking", "weights")}
    assert b"is rough" in charts["ranking"] and b"is rough" not in charts["weights"]


def test_a_full_questionnaire_shows_nothing_of_it(blank):
    expert = Answering(blank)
    assert expert.client.get(f"{expert.home}set-aside/").url == expert.home
    assert "set aside" not in text(expert.client.get(expert.home)).lower()
