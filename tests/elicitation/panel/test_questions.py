import io
import json
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.value import Criterion, Project
from tests.elicitation.changes.test_changing_a_project import bring_back
from tests.elicitation.helpers import Answering, text, url, value
from tests.solver.files.formats.test_offline import beside

pytestmark = pytest.mark.database

QUESTIONS = (
    OwnQuestion("Role", QuestionKind.CHOICE, ("Buys", "Makes", "Audits")),
    OwnQuestion("Years", QuestionKind.NUMBER),
    OwnQuestion("Remarks"),
)
PROFILES = [
    {"Role": "Buys", "Years": 4.0, "Remarks": "Zanzibar office"},
    {"Role": "Buys", "Years": 6.0},
    {"Role": "Makes", "Years": 20.0},
    {"Role": "Makes"},
    {},
]
ACCEPTED = datetime(2026, 3, 1, 9, 30, tzinfo=UTC)


@pytest.fixture
def described(stored, suppliers):
    experts = [replace(e, profile=p, consented=ACCEPTED) for e, p in zip(suppliers.experts, PROFILES, strict=True)]
    return stored(replace(suppliers, consent="I take part.", questions=QUESTIONS, experts=tuple(experts)))


def ask(owner, row, question, kind="text", choices=""):
    return owner.post(url("questions", row), {"text": question, "kind": kind, "choices": choices}, follow=True)


@pytest.mark.parametrize(
    ("question", "choices", "message"),
    [
        ("role", "A\nB", "“role” is asked twice"),
        ("Sector", "Only", "“Sector” needs from 2 to 30 choices, and has 1"),
        ("Sector", "Public\npublic", "offers “Public” twice"),
    ],
)
def test_a_bad_question_is_named_and_kept_in_its_form(owner, described, question, choices, message):
    page = ask(owner, described, question, "choice", choices)
    assert message in text(page)
    assert page.context["form"]["choices"].value() == choices
    assert value(described).questions == QUESTIONS


def test_the_eleventh_question_is_refused(owner, blank):
    pages = [ask(owner, blank, f"Question {number}") for number in range(11)]
    assert "There are 11 questions about the expert; the limit is 10" in text(pages[-1])
    assert len(value(blank).questions) == 10


def test_a_table_describes_the_panel_on_the_page_and_in_the_workbook(owner, described):
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", described)).content))
    assert list(book["Panel described"].values)[3:9] == [
        ("Role", "Buys", 2, 0.4),
        (None, "Makes", 2, 0.4),
        (None, "Audits", 0, 0),
        (None, "No reply", 1, 0.2),
        ("Years", "From 4 to 20; median 6, mean 10", 3, 0.6),
        (None, "No reply", 2, 0.4),
    ]
    assert list(book["Experts"].values)[3] == ("Head of purchasing", "2026-03-01 09:30", "Buys", 4, "Zanzibar office")
    for address in (url("questions", described), url("results-page", described, "panel")):
        assert "From 4 to 20; median 6, mean 10" in text(owner.get(address))


def test_a_choice_narrows_the_results(owner, described):
    page = owner.get(url("results", described), {"who": "reply:Role=Buys"})
    assert "Based on the answers of Head of purchasing and Category buyer (2 of 5" in text(page)
    assert "Role: Makes" in text(page) and "Role: Audits" not in text(page)
    hidden = owner.get(url("results", described), {"who": "reply:Role=Makes", "names": "hidden"})
    assert "(5 of 5 experts)" in text(hidden)


def test_rewording_keeps_the_replies_and_dropping_a_choice_asks_first(owner, described):
    address = url("question", described, described.questions[0]["key"])
    fields = {"text": "Your role", "kind": "choice", "choices": "Buys\nAudits"}
    assert "2 replies will no longer fit" in text(owner.post(address, fields))
    owner.post(address, fields | {"confirmed": ""})
    assert [expert.profile.get("Your role") for expert in value(described).experts] == ["Buys", "Buys", *[None] * 3]
    owner.post(address, fields | {"choices": "Buys\nMakes"})
    assert value(described).experts[2].profile["Your role"] == "Makes"
    assert "4 replies go with it" in text(owner.post(address, {"remove": ""}))
    owner.post(address, {"remove": "", "confirmed": ""})
    assert "Makes" not in json.dumps(list(described.experts.values_list("profile")))


@pytest.mark.parametrize(("way", "kept"), [("keep", ACCEPTED), ("ask-again", None)])
def test_a_new_consent_text_asks_what_becomes_of_earlier_acceptance(owner, described, way, kept):
    assert "5 experts have accepted an earlier text" in text(owner.post(url("questions", described), {"consent": "B"}))
    assert value(described).consent == "I take part."
    owner.post(url("questions", described), {"consent": "B", "confirmed": way})
    assert (value(described).consent, value(described).experts[0].consented) == ("B", kept)


def contents(response):
    if not response.content.startswith(b"PK"):
        return response.content.decode()
    archive = zipfile.ZipFile(io.BytesIO(response.content))
    return "".join(archive.read(name).decode() for name in archive.namelist())


@pytest.mark.slow
def test_hiding_names_hides_every_reply_and_the_time_of_consent(owner, client, described):
    owner.post(url("rounds", described), {"close": 1, "confirmed": ""})
    owner.post(url("rounds", described), {"open": ""})
    snapshot = described.snapshots.get()
    owner.post(url("snapshot-act", described, snapshot.pk), {"action": "share"})
    assert "Zanzibar" in contents(owner.get(url("files", described), {"format": "xlsx"}))
    shared = [client.get(f"/shared/{snapshot.token}/{path}") for path in ("", "panel/", "workbook.xlsx")]
    hidden = [
        owner.get(url("files", described), {"format": "json", "names": "hidden"}),
        owner.get(url("files", described), {"format": "xlsx", "names": "hidden"}),
        owner.get(url("results-workbook", described), {"names": "hidden"}),
    ]
    for response in (*shared, *hidden):
        assert response.status_code == 200
        assert not any(trace in contents(response) for trace in ("Zanzibar", "2026-03-01", "Category buyer"))
    assert not any("Buys" in contents(response) for response in shared)
    assert "Based on" not in text(client.get(f"/shared/{snapshot.token}/", {"who": "reply:Role=Buys"}))


def test_erasure_reaches_replies_and_consent_in_closed_rounds_too(owner, described):
    owner.post(url("rounds", described), {"close": 1, "confirmed": ""})
    owner.post(url("expert-act", described, described.experts.first().pk), {"action": "erase", "confirmed": ""})
    exported = owner.get(url("files", described), {"format": "json"}).json()
    for project in (exported, exported["rounds"][0]["project"]):
        assert not {"profile", "consented"} & project["experts"][0].keys()
        assert project["experts"][1]["profile"] == PROFILES[1]
    assert described.experts.first().profile == {}


def test_a_forms_columns_join_the_questions_that_the_project_has(owner, stored):
    questions = (
        OwnQuestion("Role", QuestionKind.CHOICE, ("Buyer", "Seller")),
        OwnQuestion("Years", QuestionKind.NUMBER),
    )
    row = stored(Project(criteria=(Criterion("Cost"), Criterion("Fit")), questions=questions))
    table = "Name,role,Years,BO: Cost,BO: Fit,OW: Cost,OW: Fit\nFirst,Broker,many,1,4,4,1\nSecond,seller,3,1,2,2,1"
    upload = {"file": SimpleUploadedFile("form.csv", table.encode())}
    address = owner.post(url("project-upload", row), upload).url
    preview = owner.post(address, {"answer": json.dumps([["column", "B,C=about", ""]])})
    assert "To the choices of “Role”: “Broker”" in text(preview) and "“many” is not a number" in text(preview)
    owner.post(address, {"confirm": preview.context["shown"]})
    experts = value(row).experts
    assert [expert.profile for expert in experts] == [{"Role": "Broker"}, {"Role": "Seller", "Years": 3}]
    assert all(expert.importance for expert in experts)


def roles(row):
    return [expert.profile.get("Role") for expert in value(row).experts]


def reword(owner, row, choices, **confirmation):
    fields = {"text": "Role", "kind": "choice", "choices": "\n".join(choices), **confirmation}
    return owner.post(url("question", row, row.questions[0]["key"]), fields)


@pytest.mark.parametrize(
    "choices", [("Buys", "Maker", "Audits"), ("New", "Maker", "Audits", "Buys"), ("Buys", "Production", "Audits")]
)
def test_correcting_a_choices_wording_keeps_its_replies(owner, described, choices):
    assert f"2 replies of “Makes” will be kept as “{choices[1]}”." in text(reword(owner, described, choices))
    reword(owner, described, choices, confirmed="")
    assert roles(described) == ["Buys", "Buys", choices[1], choices[1], None]


def test_the_analyst_can_say_that_it_is_another_choice(owner, described):
    reword(owner, described, ("Buys", "Sells", "Audits"), confirmed="other")
    assert roles(described) == ["Buys", "Buys", None, None, None]


def test_a_page_or_a_workbook_that_still_has_an_earlier_wording_is_understood(owner, described):
    described.experts.update(sent=None)
    late = Answering(described, described.experts.last().name)
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", described, late.expert.pk)).content))
    for wording in ("Maker", "Makers"):
        reword(owner, described, ("Buys", wording, "Audits"), confirmed="")
    beside(book["About you"], "Role").value = "Makes"
    bring_back(owner, described, book)
    first = Answering(described)
    first.save(f"{first.home}about/", f"about-{described.questions[0]['key']}", ["Maker"])
    assert roles(described) == ["Makers", "Buys", "Makers", "Makers", "Makers"]
