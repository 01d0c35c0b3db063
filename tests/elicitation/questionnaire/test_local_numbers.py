"""A number means the same whether it is typed or pasted, and is shown as its reader writes it."""

import json
from dataclasses import replace

import pytest

from solver.project.value import Alternative, Criterion, Expert, Project
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value
from tests.elicitation.questionnaire.test_languages import in_a_browser

NAMES = ("North", "South", "East")
WAYS = {"North": (1.125,) * 3, "South": (4.5,) * 3, "East": (12.0,) * 3}
OFFICE = Project(
    "Office",
    scale=(0, 5000),
    criteria=(Criterion("Light"), Criterion("Way", unit="km", better="lower", values=WAYS)),
    alternatives=tuple(map(Alternative, NAMES)),
    experts=(Expert("Expert"),),
)


def paste(expert, page, cells, client=None):
    return expert.save(page, "paste-1", [json.dumps(cells), expert.ids["North"], 1], client=client)


def pasted(expert, cells):
    reply = paste(expert, expert.page("ratings", "Light"), cells)
    return {name: rating[1] for name, rating in expert.answers.ratings.get("Light", {}).items()}, text(reply)


@pytest.mark.parametrize(
    ("accepted", "typed", "number"),
    [("de", "1.250", 1250), ("de", "1,250", 1.25), ("es-MX", "1,250", 1250), ("fa", "75/5", 75.5), ("en", "80%", 80)],
)
def test_a_number_is_the_same_typed_and_pasted(stored, accepted, typed, number):
    expert = in_a_browser(stored(OFFICE), accepted)
    expert.rate("Light", "South", "", typed, "")
    assert pasted(expert, f"{typed}\n")[0] == {"North": number, "South": number}


@pytest.mark.parametrize(("first", "number"), [("n/a", None), ("x", None), ("7O", None), ("۷۵/۵", 75.5)])
def test_the_first_cell_of_a_pasted_column_is_not_lost_as_a_heading(stored, first, number):
    ratings, _ = pasted(Answering(stored(OFFICE)), f"{first}\n60\n70")
    assert (ratings.get("North"), ratings["South"], ratings["East"]) == (number, 60, 70)


@pytest.mark.parametrize("cells", ["Score\n50\n60", "Light (0-5000)\n50\n60", "Anything\n50\n60\n70"])
def test_a_heading_is_passed_over_where_its_words_or_the_length_say_so(stored, cells):
    ratings, _ = pasted(Answering(stored(OFFICE)), cells)
    assert (ratings["North"], ratings["South"]) == (50, 60)


def test_a_first_cell_that_could_be_either_pastes_nothing(stored):
    ratings, reply = pasted(Answering(stored(OFFICE)), "unsure\n60\n70")
    assert ratings == {} and "“unsure” could be a heading or a value" in reply


def test_a_german_sees_a_decimal_comma_and_can_send_it_back(stored):
    expert = in_a_browser(stored(OFFICE), "de")
    assert "1,125 km" in text(expert.client.get(expert.page("references", "Way")))
    page, box = expert.page("ratings", "Light"), f"rate-{expert.ids['North']}"
    expert.rate("Light", "North", "", "1,125", "")
    fields = form_fields(expert.client.get(page))
    assert fields[f"{box}.1"] == "1,125"
    expert.client.post(page, fields | {f"{box}.2": "2,5"})
    assert expert.answers.ratings["Light"]["North"] == (1.125, 1.125, 2.5)
    assert form_fields(Answering(expert.row).client.get(page))[f"{box}.1"] == "1.125"


def test_a_decimal_that_format_2_padded_is_shown_as_it_was_typed(stored):
    drafts = {"Light": {"North": ("1,1250", "", "")}}
    expert = in_a_browser(stored(replace(OFFICE, experts=(Expert("Expert", drafts=drafts),))), "de")
    fields = form_fields(expert.client.get(expert.page("ratings", "Light")))
    assert fields[f"rate-{expert.ids['North']}.0"] == "1,125"


def test_measured_values_take_their_own_unit_and_no_other(owner, stored):
    expert = Answering(stored(OFFICE))
    page = url("item-values", expert.row, item(expert.row, "Way"))
    paste(expert, page, "1,300 km\n800 m\n", owner)
    expert.save(page, f"rate-{expert.ids['East']}", ["", "7 km", ""], client=owner)
    ways = {name: way[1] for name, way in value(expert.row).criterion["Way"].values.items()}
    assert ways == {"North": 1300, "South": 4.5, "East": 7}
