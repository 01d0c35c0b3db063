"""What one expert sees and may say: their part, what they cannot judge, consent, and interviews."""

from dataclasses import replace

import pytest
from django.utils import timezone

from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value

SITES = ("Mill", "Quay", "Barn")
PROJECT = Project(
    "Depot",
    every_answer=True,
    show_own_result=True,
    criteria=(Criterion("Rent"), Criterion("Secret plans"), Criterion("Looks", compared=True)),
    alternatives=tuple(map(Alternative, SITES)),
    experts=(Expert("Director", judges=()), Expert("Accountant", weighs=False, judges=("Rent", "Looks"))),
)


@pytest.fixture
def row(stored):
    return stored(PROJECT)


@pytest.fixture
def accountant(row):
    return Answering(row, "Accountant")


def test_no_page_of_an_expert_shows_or_takes_a_criterion_that_is_not_theirs(row, accountant):
    for page in ("", "welcome/", "review/"):
        assert "Secret plans" not in text(accountant.client.get(accountant.home + page))
    for kind, criterion in (("importance", None), ("ratings", "Secret plans"), ("references", "Secret plans")):
        page = accountant.page(kind, criterion)
        assert accountant.client.get(page).url == accountant.home
        assert accountant.client.post(page, {"unjudged": "all"}).url == accountant.home
    assert accountant.rate("Secret plans", "Mill", "", "5", "").status_code == 409
    assert value(row) == PROJECT


def test_the_time_estimate_is_that_of_the_experts_own_part(stored, warehouse):
    row = stored(replace(warehouse, experts=(Expert("All"), Expert("Weigher", judges=()))))
    minutes = [Answering(row, name).client.get(Answering(row, name).home) for name in ("All", "Weigher")]
    assert [page.context["progress"].minutes for page in minutes] == [15, 2]


def test_an_expert_can_finish_without_one_alternative_and_a_whole_criterion(row, accountant):
    client, rent = accountant.client, accountant.page("ratings", "Rent")
    accountant.rate("Rent", "Mill", "", "80", "")
    accountant.rate("Rent", "Quay", "", "50", "")
    typed = form_fields(client.get(rent)) | {f"rate-{item(row, 'Barn')}.1": "20", "unjudged": item(row, "Quay")}
    assert "You can’t judge this" in text(client.post(rent, typed, follow=True))
    assert client.post(rent).url == accountant.page("references", "Rent")
    accountant.pair("Rent", "Mill", "Barn", 4)
    assert client.post(accountant.page("references", "Looks"), {"unjudged": "all"}).url.endswith("review/")
    thanks = text(client.post(f"{accountant.home}review/", follow=True))
    assert "Your answers are sent" in thanks and "Secret plans" not in thanks
    assert accountant.answers.cannot_judge == {"Rent": ("Quay",), "Looks": "all"}
    assert {name: rating[1] for name, rating in accountant.answers.ratings["Rent"].items()} == {
        "Mill": 80,
        "Quay": 50,
        "Barn": 20,
    }


def test_it_can_be_taken_back_on_the_page_and_from_the_review(row, accountant):
    client, looks = accountant.client, accountant.page("references", "Looks")
    page = client.post(looks, {"unjudged": item(row, "Quay")}, follow=True)
    assert [choice.name for choice in page.context["posed"].choices] == ["Mill", "Barn"]
    client.post(looks, {"judged": item(row, "Quay")})
    client.post(accountant.page("ratings", "Rent"), {"unjudged": "all"})
    assert accountant.answers.cannot_judge == {"Rent": "all"}
    back = client.post(f"{accountant.home}review/", {"judged": "all", "criterion": item(row, "Rent")})
    assert (back.url, accountant.answers.cannot_judge) == (accountant.page("ratings", "Rent"), {})


def test_nothing_opens_or_saves_before_consent_and_its_time_is_recorded(row, accountant):
    row.consent = "I take part freely."
    row.save()
    client, welcome = accountant.client, f"{accountant.home}welcome/"
    for page in (accountant.home, accountant.page("ratings", "Rent"), f"{accountant.home}review/"):
        assert client.get(page).url == welcome
    assert accountant.rate("Rent", "Mill", "", "5", "").status_code == 409
    shown = client.get(welcome).context["signature"]
    assert "tick the box" in text(client.post(welcome))
    row.consent = "I take part freely, and for nothing."
    row.save()
    assert "as it now stands" in text(client.post(welcome, {"consent": shown}))
    assert accountant.answers.consented is None

    before = timezone.now().replace(microsecond=0)
    accepted = client.post(welcome, {"consent": client.get(welcome).context["signature"]})
    assert accepted.url == accountant.page("ratings", "Rent")
    assert before <= accountant.answers.consented <= timezone.now()


def test_replies_are_saved_as_typed_and_a_bad_number_is_explained(stored):
    questions = (OwnQuestion("Role", QuestionKind.CHOICE, ("Buys", "Makes")), OwnQuestion("Years", QuestionKind.NUMBER))
    row = stored(replace(PROJECT, questions=questions))
    expert = Answering(row, "Director")
    about = f"{expert.home}about/"
    role, years = (f"about-{question['key']}" for question in row.questions)
    assert expert.client.get(expert.home).context["first"] == about
    expert.save(about, role, ["Makes"], at=2000)
    assert expert.save(about, role, ["Buys"], at=1000)["Weighpoint-Saved"] == "outdated"
    assert "Type one number" in text(expert.save(about, years, ["a dozen"]))
    assert form_fields(expert.client.post(about))[f"{years}.0"] == "a dozen"
    assert expert.answers.profile == {"Role": "Makes"}
    expert.save(about, years, ["12,5"])
    assert expert.client.post(about).url == expert.page("importance")
    assert expert.answers.profile == {"Role": "Makes", "Years": 12.5}


def test_an_interview_needs_no_open_link_and_is_recorded_under_the_analysts_name(owner, row, accountant):
    row.experts.update(revoked=True)
    accountant.client, accountant.home = owner, url("interview-questionnaire", row, accountant.expert.pk)
    assert "You are entering the answers of Accountant" in text(owner.get(accountant.page("ratings", "Rent")))
    for site, score in zip(SITES, ("80", "50", "20"), strict=True):
        accountant.rate("Rent", site, "", score, "")
    assert (len(accountant.answers.ratings["Rent"]), accountant.answers.entered_by) == (3, ("owner",))
    history = text(owner.get(url("history", row)))
    assert history.count("owner entered an expert's answers in Part II, Rent (Accountant)") == 1
    assert "entered for this expert by owner" in text(owner.get(url("expert", row, accountant.expert.pk)))
    assert value(row).experts[0].entered_by == ()
