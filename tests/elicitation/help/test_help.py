"""The manual as the app serves it, and the terms that explain themselves."""

import re

import pytest
from django.urls import resolve

from elicitation.help.manual import topics
from elicitation.help.terms import IN_SENTENCES, MEANINGS, SAME_AS, TermMarker, meaning_of
from elicitation.help.topics import BY_RESULTS_PAGE, BY_ROUTE, help_address
from tests.elicitation.helpers import text, url


def test_every_link_and_picture_in_the_manual_is_served_by_the_app(client):
    pages = {f"/help/{topic}/": "" for topic in topics()} | {"/help/": ""}
    pages = {address: client.get(address).content.decode().partition("<article")[2] for address in pages}
    targets = {
        f"/help/{target.replace('#', '/#') if '#' in target else target + '/'}"
        for target in (*BY_ROUTE.values(), *BY_RESULTS_PAGE.values())
    }
    for address, page in pages.items():
        targets |= {address + link if link[0] == "#" else link for link in re.findall('href="([^"]*)"', page)}
        assert all(client.get(source).status_code == 200 for source in re.findall('src="([^"]*)"', page))
    assert len(targets) > 40
    for target in targets - {"http://127.0.0.1:8000"}:
        address, _, anchor = target.partition("#")
        assert address in pages and (not anchor or f'id="{anchor}"' in pages[address]), target


@pytest.mark.parametrize("address", ["/help/nothing/", "/help/images/limits.md", "/help/images/nothing.png"])
def test_nothing_else_is_served(client, address):
    assert client.get(address).status_code == 404


def test_help_opens_the_pages_own_topic(owner, answered):
    assert 'href="/help/choosing/"' in owner.get(url("results-page", answered, "choose")).content.decode()
    assert help_address(resolve(url("rounds", answered))) == "/help/running-a-panel/#a-second-round"
    assert help_address(resolve("/password/")) == help_address(None) == "/help/"
    assert "Choosing under a budget" in text(owner.get("/help/choosing/"))


def test_every_term_has_one_sentence():
    assert all(map(meaning_of, (*IN_SENTENCES, *SAME_AS)))
    assert [meaning for meaning in MEANINGS.values() if ". " in meaning or not meaning.endswith(".")] == []


def test_a_term_is_marked_once_and_never_in_someones_own_name():
    marker = TermMarker(["Weight", "High priority"])
    first = marker.in_sentence("<b>High priority</b> is on the shortlist, in draws and withdraws.")
    assert re.findall('class="term"[^>]*>(.*?)<', first) == ["shortlist", "draws"]
    assert first.startswith("&lt;b&gt;High priority")
    assert marker.in_sentence("The shortlist.") == "The shortlist."
    assert marker.in_heading("Weight") == "<bdi>Weight</bdi>" and "term" in marker.in_heading("Score")
