"""The room: joining it, its stages, its screen and its guards."""

import pytest
from django.test import Client

from elicitation.workshop import codes
from solver.files.formats.document import read_document
from tests.elicitation.helpers import Answering, text, url, value

pytestmark = pytest.mark.database
PROJECT = {"kind": "workshop", "scoring": "scale", "scale": [0, 10], "method": "crisp-linear"}
PROJECT |= {"criteria": ["Cost", "Noise"], "alternatives": ["Mill", "Quay"]}
POLL = {"HX-Request": "true"}


@pytest.fixture
def row(owner, stored, settings):
    settings.PUBLIC_URL = "http://testserver"
    row = stored(read_document(PROJECT).project)
    press(owner, row, open="")
    return row


def press(owner, row, **button):
    response = owner.post(url("room-act", row), button, follow=True)
    row.refresh_from_db()
    return response


def join(row, name, phone=None):
    phone = phone or Client()
    phone.last_page = phone.post(codes.joining_path(row.room_code), {"name": name}, follow=True)
    return phone


def weigh(row, name, more, less, times):
    expert = Answering(row, name)
    expert.save(expert.page("importance"), "ends", [expert.ids[more], expert.ids[less]])
    return expert.pair(None, more, less, times)


def screen(row, client=None):
    return (client or Client()).get(f"/s/{row.screen_code}/")


def page_of(row, name):
    return Client().get(Answering(row, name).home, follow=True)


@pytest.fixture
def weighed(owner, row):
    """Cost gets 3/4, 3/4 and 1/5, whose mean is 57%."""
    for name in ("North", "South", "West"):
        join(row, name)
    press(owner, row, stage="weigh")
    weigh(row, "North", "Cost", "Noise", 3)
    weigh(row, "South", "Cost", "Noise", 3)
    weigh(row, "West", "Noise", "Cost", 4)
    return row


def test_a_phone_joins_by_a_typed_code_and_is_the_same_person_after_the_code_changes(owner, row):
    phone = Client()
    form = phone.post("/r/", {"code": f" {row.room_code[:3].lower()}-{row.room_code[3:]} "}, follow=True)
    assert "Your name" in text(form) and "Mail" not in text(form)
    assert "You are in" in text(join(row, "<b>North</b>", phone).last_page)
    old = row.room_code
    press(owner, row, **{"new-code": ""})
    assert Client().get(codes.joining_path(old)).status_code == 404
    assert "<b>North</b>" in text(phone.get(f"/r/{row.room_code}/", follow=True)) and row.experts.count() == 1
    assert "&lt;b&gt;North&lt;/b&gt;" in screen(row).content.decode()


def test_two_people_need_two_names(row):
    join(row, "Sam")
    assert "tells them apart" in text(join(row, "sam").last_page) and row.experts.count() == 1


def test_a_closed_door_lets_in_only_those_who_have_joined(owner, row):
    phone = join(row, "North")
    press(owner, row, door="closed")
    assert "The door is closed" in text(join(row, "Late").last_page) and row.room_code not in text(screen(row))
    assert "You are in" in text(phone.get(f"/r/{row.room_code}/", follow=True))
    press(owner, row, door="open")
    assert "You are in" in text(join(row, "Late").last_page)


def test_wrong_codes_are_limited_and_the_qr_code_still_lets_everyone_in(row, monkeypatch):
    monkeypatch.setattr(codes, "WRONG_FROM_AN_ADDRESS", 12)
    guesser = Client()
    guesser.get("/r/")
    assert [guesser.post("/r/", {"code": "AAAAAA"}).status_code for _ in range(9)] == [404] * 8 + [429]
    assert guesser.post("/r/", {"code": row.room_code}).status_code == 429
    assert Client().post("/r/", {"code": row.room_code}).status_code == 302
    assert [Client().get("/r/AAAAAA/?key=guess").status_code for _ in range(5)] == [404] * 4 + [429]
    assert Client().get(f"/r/{row.room_code}/").status_code == 429
    assert "You are in" in text(join(row, "North").last_page)


@pytest.mark.slow
def test_200_people_behind_one_address_get_in_with_a_slip_each(row):
    for number in range(200):
        phone = Client()
        assert phone.post("/r/", {"code": "AAAAAA"}).status_code == 404
        phone.post(phone.post("/r/", {"code": row.room_code}).url, {"name": f"Person {number}"})
    assert row.experts.count() == 200


def test_a_phone_is_told_when_the_room_moves_by_one_query(owner, row, django_assert_num_queries):
    join(row, "North")
    address = f"{Answering(row).home}follow/?shown={row.moves}"
    with django_assert_num_queries(1):
        assert "HX-Trigger" not in Client().get(address, headers=POLL)
    press(owner, row, stage="propose")
    assert "room:moved" in Client().get(address, headers=POLL)["HX-Trigger"]


def test_a_latecomer_joins_at_the_current_stage_and_a_page_of_another_stage_leads_there(owner, row):
    press(owner, row, stage="score")
    assert "How does each do on Cost?" in text(join(row, "Late").last_page)
    late = Answering(row)
    for page in (late.page("importance"), f"{late.home}review/", f"{late.home}propose/"):
        assert late.client.get(page, follow=True).request["PATH_INFO"] == late.page("ratings", "Cost")


def test_an_answer_that_comes_after_its_stage_still_counts(owner, row):
    join(row, "North")
    press(owner, row, stage="result")
    assert weigh(row, "North", "Cost", "Noise", 3)["Weighpoint-Saved"] == "yes"
    assert value(row).experts[0].importance[None].pairs == {("Cost", "Noise"): 3}


def test_a_stage_with_nothing_to_ask_is_refused_with_what_to_do(owner, row):
    assert "show some proposals" in text(press(owner, row, stage="screen")) and row.stage == "join"


def test_the_screen_shows_only_the_count_until_reveal(owner, weighed):
    join(weighed, "Late")
    assert "Finished: 3 of 4" in text(screen(weighed)) and "Cost" not in text(screen(weighed))
    assert "while the others finish" in text(page_of(weighed, "North"))
    press(owner, weighed, reveal="")
    revealed = screen(weighed)
    cost, noise = revealed.context["figures"]["weights"]
    assert (cost["figure"], noise["figure"], cost["spread"]) == ("57%", "43%", ["25.0%", "93.8%", "93.8%"])
    assert "Cost or Noise? You are divided 2 to 1." in text(revealed)
    assert "look at the screen" in text(page_of(weighed, "Late"))
    secrets = [secret for expert in weighed.experts.all() for secret in (expert.name, expert.token)]
    assert not any(secret in revealed.content.decode() for secret in [*secrets, "Reveal", "/projects/"])


def test_two_people_are_not_shown_each_others_weights(owner, weighed):
    press(owner, weighed, reveal="")
    assert screen(weighed).context["figures"]["split"]
    press(owner, weighed, remove=weighed.experts.get(name="South").pk, confirmed="")
    figures = screen(weighed).context["figures"]
    assert figures["split"] is None and [each["spread"] for each in figures["weights"]] == [[], []]
    assert figures["weights"][0]["name"] == "Noise"


def test_answering_again_is_a_round_and_shows_what_moved(owner, weighed):
    press(owner, weighed, reveal="")
    press(owner, weighed, again="1")
    press(owner, weighed, again="1")
    assert (weighed.round, weighed.takes_answers) == (2, True) and "Finished: 0 of 3" in text(screen(weighed))
    weigh(weighed, "West", "Cost", "Noise", 3)
    press(owner, weighed, reveal="")
    assert "Cost 75% was 57%" in text(screen(weighed))


def test_an_unchanged_screen_is_not_sent_again(row):
    address = f"/s/{row.screen_code}/?shown={screen(row).context['shown']}"
    assert Client().get(address, headers=POLL).status_code == 204
    join(row, "North")
    assert "North" in text(Client().get(address, headers=POLL))


def test_only_an_editor_has_controls_on_the_screen(owner, row, sign_in):
    assert "room-controls" in screen(row, owner).content.decode()
    assert "room-controls" not in screen(row, sign_in("other")).content.decode()


def test_on_a_laptop_that_phones_cannot_reach_there_is_no_qr_code(owner, row, settings):
    settings.PUBLIC_URL = ""
    for address in (f"/s/{row.screen_code}/", url("room", row)):
        page = owner.get(address, headers={"Host": "127.0.0.1:8000"}).content.decode()
        assert "--host 0.0.0.0" in page and "qr.svg" not in page
    settings.NETWORK_URL = "http://192.0.2.7:8000"
    assert "192.0.2.7:8000/r" in text(owner.get(f"/s/{row.screen_code}/", headers={"Host": "127.0.0.1:8000"}))


def test_a_removed_phone_is_told(owner, weighed):
    west = Answering(weighed, "West")
    assert "Remove West?" in text(press(owner, weighed, remove=west.expert.pk)) and weighed.experts.count() == 3
    press(owner, weighed, remove=west.expert.pk, confirmed="")
    assert "HX-Trigger" in Client().get(f"{west.home}follow/?shown={weighed.moves}")
    assert "no longer works" in text(Client().get(west.home))


def test_a_closed_room_is_an_ordinary_project_with_the_notes_in_its_board_paper(owner, weighed):
    code, address = weighed.room_code, f"/s/{weighed.screen_code}/"
    owner.post(url("room", weighed), {"workshop_notes": "Noise divided the room."})
    press(owner, weighed, close="", confirmed="")
    assert Client().get(codes.joining_path(code)).status_code == Client().get(address).status_code == 404
    page = page_of(weighed, "North")
    assert "How does each do on Cost?" in text(page) and "follow/" not in page.content.decode()
    assert "Noise divided the room." in text(owner.get(url("results-page", weighed, "report")))


def test_the_room_speaks_the_phones_language(owner, row):
    phone = Client(headers={"Accept-Language": "de"})
    assert "Der Code auf der Leinwand" in text(phone.get("/r/"))
    assert "Sie sind dabei" in text(join(row, "Nord", phone).last_page)


def test_a_stages_first_page_has_no_way_back_and_the_facilitator_is_led_back_to_the_room(owner, row):
    press(owner, row, stage="score")
    assert "Back" not in text(join(row, "North").last_page)
    assert "Back" in text(Client().get(Answering(row).page("ratings", "Noise")))
    assert "Back to the room" in text(owner.get(url("criteria", row)))
