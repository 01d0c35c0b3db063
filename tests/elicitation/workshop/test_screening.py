"""Proposing and screening by private link."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from elicitation.store.saving import now_stamp
from elicitation.store.staged_import import stage_project
from elicitation.upkeep import backups
from solver.files.formats.document import read_document
from solver.files.formats.project_json import write_json
from solver.project.value import Expert, Project
from tests.elicitation.helpers import Answering, form_fields, record_of, text, url, value
from tests.screenings import screened_project
from tests.solver.files.test_surveys import NAMES, SAMPLES

pytestmark = pytest.mark.database
PEOPLE = ("North", "South", "East", "West")


@pytest.fixture
def row(stored):
    return stored(Project(every_answer=True, experts=tuple(map(Expert, PEOPLE))))


@pytest.fixture
def screened(stored):
    return stored(read_document(screened_project()).project)


def propose(row, name, *texts, kind="criteria", at=None):
    expert = Answering(row, name)
    return [expert.save(f"{expert.home}propose/", f"{kind}-{box}", [words], at) for box, words in enumerate(texts)]


def rate(row, name, candidate, answer, unit="relevance", at=None):
    expert = Answering(row, name)
    return expert.save(f"{expert.home}screen/", f"{unit}-{row.candidates.get(name=candidate).pk}", [answer], at)


def rate_all(owner, row, **answers):
    owner.post(url("candidates", row), {"lines": "\n".join(answers), "kind": "criteria"})
    owner.post(url("ask", row), {"stage": "screen"})
    for candidate, given in answers.items():
        for name, answer in zip(PEOPLE, given, strict=True):
            rate(row, name, candidate, answer)


def ticks(owner, row, *texts):
    return [key for key, proposal in owner.get(url("candidates", row)).context["proposals"] if proposal.text in texts]


def decide(owner, row, button="save", shown=None, **decisions):
    fields = shown or form_fields(owner.get(url("screening", row)))
    fields = {key: given for key, given in fields.items() if key.startswith("verdict")} | {"shown": ""}
    for name, (verdict, note) in decisions.items():
        pk = row.candidates.get(name=name).pk
        fields |= {f"verdict-{pk}": verdict, f"note-{pk}": note}
    return owner.post(url("screening", row), fields | {button: ""}, follow=True)


def page_of(row, name):
    expert = Answering(row, name)
    return expert.client.get(expert.home, follow=True)


def test_the_database_loses_nothing(screened, owner):
    project = read_document(screened_project()).project
    assert value(screened) == project and value(stage_project(owner.user, project)) == project


@pytest.mark.django_db(transaction=True)
def test_a_backup_loses_nothing(screened, tmp_path):
    before = value(screened)
    backups.write_backup(tmp_path / "all.zip")
    backups.restore_backup(tmp_path / "all.zip", overwrite=True)
    assert value(screened) == before


def test_nobody_sees_a_proposal_until_it_is_shown_and_then_without_a_name(owner, row):
    owner.post(url("ask", row), {"stage": "propose"})
    propose(row, "North", "cost", "<i>Rude</i>", "Noise")
    propose(row, "South", "The price", "noise")
    assert "cost" not in page_of(row, "South").content.decode()
    sorting = url("candidates", row)
    owner.post(sorting, {"proposals": "merge", "proposal": ticks(owner, row, "cost", "The price"), "wording": "Cost"})
    owner.post(sorting, {"proposals": "drop", "proposal": ticks(owner, row, "<i>Rude</i>")})
    owner.post(sorting, {"proposals": "show-all", "listed": ticks(owner, row, "Noise", "noise")})
    assert [candidate.name for candidate in value(row).candidates] == ["Cost", "Noise"]
    owner.post(url("ask", row), {"stage": "screen"})
    page = text(page_of(row, "East"))
    assert "Cost" in page and not any(secret in page for secret in ("Rude", "The price", "North", "South"))


def test_a_proposal_is_never_shown_in_words_that_the_analyst_has_not_seen(owner, row):
    propose(row, "North", "Cost")
    seen = ticks(owner, row, "Cost")
    propose(row, "North", "Something rude")
    assert "reworded" in text(owner.post(url("candidates", row), {"proposals": "show", "proposal": seen}, follow=True))
    assert not value(row).candidates and ticks(owner, row, "Something rude")


def test_proposals_are_limited_in_length_and_number(row):
    propose(row, "North", "x" * 300, *map(str, range(12)))
    proposals = value(row).experts[0].proposals
    assert len(proposals) == 10 and proposals[0].text == "x" * 200


def test_a_late_save_never_undoes_a_newer_one(owner, row):
    rate_all(owner, row, Cost="5555")
    propose(row, "North", "Newer")
    earlier = now_stamp() - 9000
    assert rate(row, "North", "Cost", 1, at=earlier)["Weighpoint-Saved"] == "outdated"
    assert propose(row, "North", "Older", at=earlier)[0]["Weighpoint-Saved"] == "outdated"
    assert rate(row, "North", "Cost", "Offline", "comment", at=earlier)["Weighpoint-Saved"] == "yes"
    north = value(row).experts[0]
    assert (north.relevance, north.comments, north.proposals[0].text) == ({"Cost": 5}, {"Cost": "Offline"}, "Newer")


def test_without_scripts_a_page_saves_and_goes_on(owner, row):
    owner.post(url("ask", row), {"stage": "propose", "proposed_list": "alternatives"})
    expert = Answering(row, "North")
    fields = form_fields(expert.client.get(f"{expert.home}propose/"))
    assert "criteria-0.0" not in fields
    done = expert.client.post(f"{expert.home}propose/", fields | {"alternatives-1.0": "Mill"}, follow=True)
    assert "Your answers are saved" in text(done) and "Finished: 1 of 4" in text(owner.get(url("candidates", row)))
    assert [(proposal.text, proposal.kind) for proposal in expert.answers.proposals] == [("Mill", "alternatives")]


def test_one_click_makes_the_kept_ones_the_criteria_and_the_links_go_on_to_them(owner, row):
    rate_all(owner, row, Cost="5545", Noise="4443", Colour="4422")
    decide(owner, row, "adopt")
    assert list(value(row).criterion) == ["Cost", "Noise"] and "Start" in text(page_of(row, "North"))


def test_going_against_the_rule_takes_a_note(owner, row):
    rate_all(owner, row, Cost="5545", Colour="4422")
    assert "would drop this. Say why" in text(decide(owner, row, "adopt", Colour=("keep", "")))
    assert not value(row).criteria
    decide(owner, row, "adopt", Colour=("keep", "The law asks for it"))
    assert list(value(row).criterion) == ["Cost", "Colour"]
    assert ("", "Keep: The law asks for it") in [(old, new) for _, _, old, new in record_of(owner, row)]


def test_another_rule_gives_other_advice(owner, row):
    rate_all(owner, row, Cost="5551", Colour="3333")
    owner.post(url("screening", row), {"screening_rule": "range", "range_threshold": "0.5"})
    decide(owner, row, "adopt")
    assert list(value(row).criterion) == ["Cost", "Colour"]


def test_the_undecided_are_screened_again_with_where_the_others_stood(owner, row):
    rate_all(owner, row, Cost="5545", Colour="4422")
    assert "No candidate is undecided" in text(decide(owner, row, "again"))
    decide(owner, row, "again", Colour=("undecided", ""))
    page = page_of(row, "West")
    ((_, (only,)),) = page.context["lists"]
    assert only.candidate.name == "Colour"
    assert [(choice.last_round, choice.is_chosen) for choice in only.choices[:4]] == [(0, 0), (2, 1), (0, 0), (2, 0)]
    rate(row, "West", "Colour", 5)
    assert "Last round's share was 50%" in text(owner.get(url("screening", row)))
    assert record_of(owner, row)[-1] == ("West", "changed the relevance of “Colour”", "2", "5")


def test_a_small_panel_is_not_shown_where_the_others_stood(owner, screened):
    screened.candidates.update(verdict="undecided")
    owner.post(url("ask", screened), {"stage": "screen"})
    assert not page_of(screened, "One").context["shows_others"]


def test_screening_takes_back_no_sending(owner, panel):
    panel.experts.update(sent="2030-01-01T00:00Z")
    owner.post(url("candidates", panel), {"lines": "Noise", "kind": "criteria"})
    owner.post(url("ask", panel), {"stage": "screen"})
    name = panel.experts.first().name
    assert "Noise" in text(page_of(panel, name))
    rate(panel, name, "Noise", 4)
    assert value(panel).experts[0].sent and value(panel).experts[0].relevance == {"Noise": 4}


def test_rewording_keeps_the_ratings_and_removing_asks_first(owner, screened):
    address = url("candidate", screened, screened.candidates.get(name="=Size").pk)
    assert "already a candidate" in text(owner.post(address, {"name": "price", "kind": "criteria"}))
    owner.post(address, {"name": "Room", "kind": "criteria", "group": "Space"})
    assert value(screened).experts[0].relevance["Room"] == 4
    assert "2 experts" in text(owner.post(address, {"remove": ""}))
    owner.post(address, {"remove": "", "confirmed": ""})
    assert "Room" not in value(screened).experts[0].relevance


def test_a_lock_keeps_the_kept_ones_out(owner, screened):
    owner.post(url("lock", screened), {"lock": ""})
    assert "first unlock it" in text(decide(owner, screened, "adopt", Colour=("keep", "One insisted")))
    assert "Colour" not in value(screened).criterion


def test_erasure_takes_proposals_comments_and_the_name_in_a_note(owner, screened):
    owner.post(url("snapshots", screened), {"name": "Frozen"})
    rate(screened, "One", "Price", "Private too", "comment")
    one = screened.experts.get(name="One")
    owner.post(url("expert-act", screened, one.pk), {"action": "erase", "confirmed": ""})
    left = write_json(value(screened)) + screened.snapshots.get().document + str(record_of(owner, screened))
    assert not any(secret in left for secret in ("Private", "<b>Tents", "One insisted"))
    assert value(screened).experts[0].relevance["Price"] == 5


def test_the_results_have_a_page_and_a_picture_of_it(owner, screened, answered):
    assert "Colour was kept against the rule" in text(owner.get(url("results-page", screened, "screening")))
    assert "=Size" in owner.get(url("results-chart", screened, "screening", "svg")).content.decode()
    assert "results/screening" not in owner.get(url("results", answered)).content.decode()


@pytest.mark.parametrize("name", [path.name for path in sorted(SAMPLES.iterdir())])
def test_the_upload_page_offers_to_read_a_survey(owner, name):
    preview = owner.post("/uploads/", {"file": SimpleUploadedFile(name, (SAMPLES / name).read_bytes())})["Location"]
    assert "Read it as a screening survey" in text(owner.get(preview))
    page = owner.post(preview, {"survey": ""})
    assert "42 relevance ratings" in text(page)
    shown = page.content.decode().partition('name="confirm" value="')[2].partition('"')[0]
    done = owner.post(preview, {"confirm": shown}, follow=True)
    assert [entry.screened.candidate.name for entry in done.context["form"].rows] == NAMES


def test_an_upload_on_another_scale_is_refused_and_stays_in_its_box(owner, row):
    pasted = {"pasted": "Expert\tCost\tRisk\nNorth\t7\t1", "kind": "survey"}
    page = text(owner.post(url("project-upload", row), pasted, follow=True))
    assert "a scale from 1 to 7" in page and "North 7 1" in page
