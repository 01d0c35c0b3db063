"""A study's own words and scales, and what changing them does to answers."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from solver.method.options import Options
from solver.method.scales import FIVE_RATINGS, FIVE_WORDS
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from solver.project.words import OwnWords
from solver.solve import solve
from tests.elicitation.helpers import Answering, form_fields, text, url, value

NAMES = ("Rent", "Light", "Noise")
OFFICE = Project(
    "Office",
    criteria=tuple(map(Criterion, NAMES)),
    alternatives=(Alternative("North"), Alternative("South")),
    experts=(Expert("Expert"),),
    every_answer=True,
)
OBSTACLES = {"more_important": "more of an obstacle", "most_important": "the worst", "least_important": "the mildest"}


def weighed(project, over_noise, over_light, light_over_noise):
    pairs = {("Rent", "Noise"): over_noise, ("Rent", "Light"): over_light, ("Light", "Noise"): light_over_noise}
    return replace(project, experts=(Expert("Expert", importance={None: Answers(NAMES, "Rent", "Noise", pairs)}),))


def change(owner, row, headers=None, **fields):
    page = url("wording", row)
    return owner.post(page, form_fields(owner.get(page)) | fields, headers=headers)


def steps(row):
    answers = value(row).experts[0].importance[None]
    return [answers.pairs[question] for question in answers.questions]


def test_own_words_replace_the_usual_ones_on_every_page(stored):
    words = OwnWords(**OBSTACLES, better="safer", best="the safest", worst="the riskiest")
    project = replace(weighed(OFFICE, 8, 2, 4), wording=replace(words, criteria="barriers", alternatives="suppliers"))
    expert = Answering(stored(project))
    for name, score in (("North", "20"), ("South", "70")):
        expert.rate("Rent", name, "", score, "")
    addresses = [f"{expert.home}welcome/", f"{expert.home}review/", expert.page("importance")]
    addresses += [expert.page("ratings", "Rent"), expert.page("references", "Rent")]
    shown = " ".join(text(expert.client.get(address)) for address in addresses)
    for phrase in ("How much more of an obstacle is Rent than Light?", "about 5 times safer", "Score the suppliers"):
        assert phrase in shown
    assert [word for word in ("important", "better", "criteri", "alternative") if word in shown.lower()] == []


def test_own_words_stay_text(stored):
    odd = "<i>{more}</i> %(name)s"
    expert = Answering(stored(replace(weighed(OFFICE, 8, 2, 4), wording=OwnWords(*[odd] * 8))))
    for address in (expert.page("importance"), expert.page("ratings", "Rent"), f"{expert.home}welcome/"):
        page = expert.client.get(address)
        assert odd in text(page)
        assert "<i>" not in page.content.decode()


def test_the_sample_follows_the_typing_and_saves_nothing(owner, stored):
    row = stored(OFFICE)
    sample = change(owner, row, {"HX-Request": "true"}, more_important="more urgent", answer_scale="five-words")
    assert "How much more urgent is Rent than Light?" in text(sample)
    assert "Fairly about 2 times more urgent" in text(sample)
    assert value(row) == OFFICE


def test_a_word_needs_its_three_forms_and_nothing_typed_is_lost(owner, stored):
    page = change(owner, stored(OFFICE), better="safer")
    assert list(page.context["form"].errors) == ["best", "worst"]
    assert form_fields(page)["better"] == "safer"


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Same: 1\nMore 3", "Line 2: write the word, a colon and its numbers"),
        ("Same: 1\n\nMore: two", "Line 3: “two” is not a number"),
        ("Same: 2\nMore: 3", "first step of an answer scale must be"),
        ("Same: 1\nMore: 4, 3, 2", "must run from low to high"),
    ],
)
def test_a_faulty_scale_is_explained(owner, stored, typed, message):
    assert message in text(change(owner, stored(OFFICE), answer_scale="own", own_answer_scale=typed))


def test_an_own_scale_can_be_typed_or_pasted(owner, stored):
    row = stored(OFFICE)
    change(owner, row, answer_scale="own", own_answer_scale="Same: 1\r\n1:2: 2/3; 1,5; 2\r\nMuch\t2\t3\t4\r\n")
    terms = [(term.word, term.value) for term in value(row).options.answer_scale.terms]
    assert terms == [("Same", (1, 1, 1)), ("1:2", (2 / 3, 1.5, 2)), ("Much", (2, 3, 4))]


def test_changing_the_answer_scale_asks_first_then_freezes_and_converts(owner, stored):
    row = stored(weighed(OFFICE, 8, 2, 3))
    asked = change(owner, row, answer_scale="five-words")
    assert "2 becomes “fairly”; 3 becomes “very”; 4 becomes “absolutely”" in text(asked)
    assert list(asked.context["ways"]) == ["convert"]
    assert (steps(row), row.snapshots.count()) == ([8, 2, 3], 0)
    change(owner, row, answer_scale="five-words", confirmed="convert")
    assert (steps(row), value(row).options.answer_scale) == ([5, 3, 4], FIVE_WORDS)
    assert '"Noise": 8' in row.snapshots.get().document


def test_numbers_that_fit_can_be_kept(owner, stored):
    row = stored(weighed(OFFICE, 5, 2, 3))
    change(owner, row, answer_scale="five-words", confirmed="keep")
    assert steps(row) == [5, 2, 3]


def test_an_answer_from_a_page_with_the_old_scale_means_what_it_showed(owner, stored):
    row = stored(weighed(OFFICE, 8, 2, 3))
    expert = Answering(row)
    page = expert.page("importance")
    basis = form_fields(expert.client.get(page))["basis"]
    change(owner, row, answer_scale="five-words", confirmed="convert")
    reply = expert.save(page, f"pair-{expert.ids['Rent']}-{expert.ids['Light']}", [3], basis=basis)
    assert (steps(row), reply["Weighpoint-Moved"]) == ([5, 4, 4], "yes")


def test_feedback_revisions_and_the_workbook_speak_in_the_scales_words(owner, stored):
    row = stored(replace(weighed(OFFICE, 3, 5, 5), options=Options(answer_scale=FIVE_WORDS)))
    expert = Answering(row)
    shown = text(expert.client.get(expert.page("importance")))
    assert "Rent over Light at “Absolutely”" in shown
    assert "Change Rent over Light from “Absolutely” (5/5) to “" in shown
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content))
    assert "3 fairly" in {cell.value for sheet in book for line in sheet.iter_rows() for cell in line}


def test_a_rating_word_is_stored_as_its_numbers_and_shown_as_a_word(stored):
    expert = Answering(stored(replace(OFFICE, rating_words=FIVE_RATINGS, scale=(1, 9))))
    page = expert.page("ratings", "Rent")
    expert.save(page, f"word-{expert.ids['North']}", ["5;7;9", None, None])
    plain_form = form_fields(expert.client.get(page)) | {f"word-{expert.ids['South']}.0": "1;1;3"}
    assert expert.client.post(page, plain_form).status_code == 302
    assert expert.answers.ratings["Rent"] == {"North": (5, 7, 9), "South": (1, 1, 3)}
    assert "Your score: Very low" in text(expert.client.get(expert.page("references", "Rent")))
    assert "North High" in text(expert.client.get(f"{expert.home}review/"))


def test_turning_to_rating_words_asks_first_and_moves_no_result(owner, answered, warehouse):
    asked = change(owner, answered, rating_words="five")
    assert "100 becomes 9" in text(asked)
    assert value(answered).rating_words is None
    change(owner, answered, rating_words="five", confirmed="convert")
    assert (value(answered).scale, value(answered).rating_words) == ((1, 9), FIVE_RATINGS)
    assert solve(value(answered)).panel.scores == pytest.approx(solve(warehouse).panel.scores, abs=1e-9)
    owner.post(url("settings", answered), form_fields(owner.get(url("settings", answered))) | {"scale_high": 5})
    assert value(answered).scale == (1, 9)
