"""Results from the first answer on: the settings that allow them, typed weights, and reminders."""

from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest
from django.core import mail
from pytest import approx

from elicitation.models import Project as ProjectRow
from solver.project.value import Expert
from solver.solve import solve
from tests.elicitation.helpers import form_fields, item, text, url, value

NEW = {"title": "Depot", "criteria": "Cost\nFit", "scale_low": 1, "scale_high": 9, "references": 5, "shortlist": 5}


@pytest.fixture
def older(stored, warehouse):
    """One finished expert, and one who has done Part I with Labour and safety and Transport exchanged."""
    swap = {"Labour and safety": "Transport", "Transport": "Labour and safety"}
    given = warehouse.experts[0].importance[None]
    pairs = {(swap.get(more, more), swap.get(less, less)): step for (more, less), step in given.pairs.items()}
    late = Expert("Late", email="late@example.org", importance={None: replace(given, best="Transport", pairs=pairs)})
    return stored(replace(warehouse, experts=(*warehouse.experts, late)))


def test_projects_made_in_the_browser_count_every_answer(owner):
    owner.post("/projects/new/", NEW)
    owner.post("/examples/warehouse/", {"blank": ""})
    assert list(ProjectRow.objects.values_list("every_answer", flat=True)) == [True, True]


def test_a_classic_study_is_one_tick_and_ten_alternatives_are_refused_by_name(owner):
    sites = [f"Site {number}" for number in range(10)]
    page = owner.post("/projects/new/", NEW | {"compared": "on", "alternatives": "\n".join(sites)})
    assert "compared directly on “Cost”, and there are 10 of them; the limit for that is 9" in text(page)
    owner.post("/projects/new/", NEW | {"compared": "on", "alternatives": "\n".join(sites[:9])})
    row = ProjectRow.objects.get()
    assert [leaf.compared for leaf in value(row).leaves] == [True, True]
    assert "the limit for that is 9" in text(owner.post(url("alternatives", row), {"lines": sites[9]}))


def test_an_older_project_keeps_its_result_until_the_offer_is_taken(owner, older):
    for route in ("project", "results"):
        assert "Count every answer…" in text(owner.get(url(route, older)))
    assert "provisional" not in text(owner.get(url("results", older)))
    # The paper's weights are .4240 and .0993, so each would become their mean.
    settings = form_fields(owner.get(url("settings", older))) | {"every_answer": "on"}
    for asked in (owner.post(url("every-answer", older)), owner.post(url("settings", older), settings)):
        assert "What Late has given so far will count" in text(asked) and "% to 26.2%" in text(asked)
    assert not value(older).every_answer
    page = text(owner.post(url("every-answer", older), {"confirmed": ""}, follow=True))
    assert "1 of 2 experts has yet to finish" in page and "Count every answer…" not in page


def test_a_finished_older_project_is_not_bothered(owner, answered):
    assert not any("every answer" in text(owner.get(url(route, answered))) for route in ("project", "results"))


def test_settings_offer_the_geometric_mean(owner, older):
    ProjectRow.objects.update(every_answer=True)
    owner.post(url("settings", older), form_fields(owner.get(url("settings", older))) | {"pooling": "geometric"})
    weights = solve(value(older)).panel.leaf_weights
    mean = (0.4240 * 0.0993) ** 0.5
    assert min(abs(weights - mean / (2 * mean + 1 - 0.4240 - 0.0993))) == approx(0, abs=2e-3)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (("-3", "1"), "Cost: a weight cannot be below zero"),
        (("3", ""), "Give a weight to “Fit” too"),
        (("0", "0"), "“Cost” and “Fit” cannot all weigh 0"),
        (("75%", "25 %"), "The weights are saved"),
    ],
)
def test_typed_weights_are_checked_by_name_and_recorded(owner, typed, message):
    owner.post("/projects/new/", NEW)
    row = ProjectRow.objects.get()
    fields = {str(item(row, name)): given for name, given in zip(("Cost", "Fit"), typed, strict=True)}
    page = owner.post(url("weights", row), form_fields(owner.get(url("weights", row))) | fields, follow=True)
    assert message in text(page)
    if "saved" in message:
        assert "Cost weighs most (75.0%)" in text(owner.get(url("results", row)))
        assert "owner typed the weight of “Cost” and “Fit”" in text(owner.get(url("history", row)))
    else:
        assert fields.items() <= form_fields(page).items()


def test_a_reminder_is_one_click_by_our_mail_or_the_analysts_own(owner, older, settings):
    ProjectRow.objects.update(every_answer=True)
    late, address = older.experts.get(name="Late"), url("results-page", older, "ask-next")
    settings.EMAIL_HOST = ""
    (reminder,) = owner.get(address).context["reminders"]
    assert urlsplit(reminder.mailto).path == "late@example.org"
    assert late.token in parse_qs(urlsplit(reminder.mailto).query)["body"][0]
    settings.EMAIL_HOST = "mail.invalid"
    assert "Mail a reminder to Late" in text(owner.get(address))
    sent = owner.post(url("expert-act", older, late.pk), {"action": "mail", "back": "ask-next"})
    assert (sent.url, [message.to for message in mail.outbox]) == (address, [["late@example.org"]])


def test_neither_a_viewer_nor_a_shared_link_gets_an_experts_link(owner, sign_in, client, older):
    ProjectRow.objects.update(every_answer=True)
    viewer = sign_in("viewer")
    older.memberships.create(user=viewer.user)
    owner.post(url("snapshots", older), {"name": "Early"})
    older.snapshots.update(shared=True)
    shared = client.get(f"/shared/{older.snapshots.get().token}/ask-next/")
    for page in (viewer.get(url("results-page", older, "ask-next")), shared):
        assert "This result is provisional" in text(page) and "Who can give it" in text(page)
        assert b"/q/" not in page.content and b"late@" not in page.content
    assert "Late" not in text(shared)
