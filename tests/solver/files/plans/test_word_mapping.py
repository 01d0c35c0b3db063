import pytest

from solver.errors import InputError
from solver.method.scales import FIVE_WORDS, PAPER
from tests.solver.files.saving import reading_of


def table(same, some, most, name="A"):
    return [["Expert", "Row", "X", "Y", "Z"], [name, "BO", same, some, most], [name, "OW", most, some, same]]


def scale_and_steps(rows, **corrections):
    project = reading_of(rows, **corrections).project
    pairs = project.experts[0].importance[None].pairs
    return project.options.answer_scale, pairs["X", "Y"], pairs["X", "Z"]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (("Equally", "Fairly important", "Absolutely"), (FIVE_WORDS, 3, 5)),
        (("EI", "WI", "VI"), (FIVE_WORDS, 2, 4)),
        (("1 Equally", "2 Weakly", "5 Absolutely"), (FIVE_WORDS, 2, 5)),
        (("(1,1,1)", "(2/3, 1, 3/2)", "(7/2, 4, 9/2)"), (FIVE_WORDS, 2, 5)),
        (("(1,1,1)", "(0.67, 1, 1.5)", "(2.5, 3, 3.5)"), (FIVE_WORDS, 2, 4)),
        (("Equal", "Moderately more", "Very strongly"), (PAPER, 3, 7)),
        (("1: same", "3: Fairly more", "7: Very much more"), (PAPER, 3, 7)),
        ((1, "(2, 3, 4)", 9), (PAPER, 3, 9)),
    ],
)
def test_words_and_triples_show_their_scale(words, expected):
    assert scale_and_steps(table(*words)) == expected


def test_the_three_words_of_both_scales_stay_on_the_papers_with_a_note():
    rows = table("Equally", "Weakly", "Absolutely")
    assert scale_and_steps(rows) == (PAPER, 3, 9)
    assert "--answer-scale five-words" in reading_of(rows).notes[0]
    assert scale_and_steps(rows, answer_scale="five-words") == (FIVE_WORDS, 2, 5)


def test_other_triples_make_a_scale_of_their_own():
    scale, some, most = scale_and_steps(table(1, "(1, 3, 5)", "(7, 9, 9)"))
    assert [scale.value(step) for step in (1, some, most)] == [(1, 1, 1), (1, 3, 5), (7, 9, 9)]


def test_unknown_words_are_asked_about_and_take_the_steps_given():
    rows = table("sama", "agak", "mutlak")
    with pytest.raises(InputError, match=r"“sama”.*are not known.*--word"):
        reading_of(rows)
    assert scale_and_steps(rows, word={"sama": 1, "Agak": 4, "mutlak": 8}) == (PAPER, 4, 8)


def test_a_known_word_can_be_given_another_step():
    assert scale_and_steps(table("Equal", "Strong", "Extreme"), word={"strong": 6}) == (PAPER, 6, 9)


def test_unknown_rating_words_take_the_values_given():
    rows = [["Site", "Noise", "Light"], ["Mill", "agree", "disagree"], ["Quay", "disagree", "no idea"]]
    with pytest.raises(InputError, match="Which value does each stand for"):
        reading_of(rows)
    project = reading_of(rows, word={"agree": "(4, 5, 5)", "disagree": 1, "no idea": "blank"}).project
    assert project.experts[0].ratings == {"Noise": {"Mill": (4, 5, 5), "Quay": (1, 1, 1)}, "Light": {"Mill": (1, 1, 1)}}


def test_a_file_on_another_scale_than_the_projects_answers_is_refused():
    project = reading_of(table(1, 3, 9)).project
    with pytest.raises(InputError, match="five-word scale, and this project's answers are on the paper's"):
        reading_of(table("Equally", "Weakly", "Very important", name="B"), project)
