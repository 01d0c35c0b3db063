import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from scripts.translations import read_catalogue, translated_languages
from solver.errors import InputError
from solver.files.changes import changes_between
from solver.files.formats.offline.keys import ProjectKeys
from solver.files.formats.offline.writing import Instructions, write_questionnaire
from solver.files.reading import read_file
from solver.method.options import Options
from solver.method.scales import FIVE_WORDS, PAPER, SEVEN_RATINGS
from solver.project.answer_scale_conversion import scale_digest
from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.subsets import unanswered
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.builders import saved


def identity(project, key="one"):
    kinds = ("criteria", "alternatives", "experts")
    return ProjectKeys(key, {kind: {e.name: f"#{n}" for n, e in enumerate(getattr(project, kind))} for kind in kinds})


def blank_book(project):
    return load_workbook(io.BytesIO(write_questionnaire(project, project.experts[0], identity(project))))


def fill_comparisons(sheet, comparisons):
    for marker, label, first, second, *_ in sheet.iter_rows(max_col=4):
        if str(marker.value).startswith("comparison:"):
            given = comparisons[marker.value.partition(":")[2] or None]
        elif marker.value in ("best", "worst"):
            first.value = getattr(given, marker.value)
        elif marker.value == "item":
            first.value, second.value = (
                given.pairs.get((given.best, label.value)),
                given.pairs.get((label.value, given.worst)),
            )


def first_round(suppliers):
    answers, book = suppliers.experts[0], blank_book(unanswered(suppliers))
    fill_comparisons(book["Part I"], answers.importance)
    for row in book["Part II"].iter_rows(min_row=3):
        values = (value for ratings in answers.ratings.values() for value in ratings[row[0].value])
        for cell, value in zip(row[1:], values, strict=True):
            cell.value = value
    return book


def returned(data, project):
    return read_file(data, "back.xlsx", project, identity=identity(project))


def test_two_rounds_through_libreoffice_give_every_answer(suppliers, through_libreoffice):
    answers = suppliers.experts[0]
    project = returned(through_libreoffice(saved(first_round(suppliers))), unanswered(suppliers)).project
    book = blank_book(project)
    fill_comparisons(book["Part III"], answers.comparisons)
    assert returned(through_libreoffice(saved(book)), project).project.experts[0] == replace(answers, sent=False)


def test_it_has_drop_downs_and_validation(suppliers):
    book = blank_book(unanswered(suppliers))
    assert {rule.type for rule in book["Part I"].data_validations.dataValidation} == {"list"}
    (rule,) = book["Part II"].data_validations.dataValidation
    assert (rule.formula1, str(rule.sqref)) == ('OR(B3="x",AND(ISNUMBER(B3),B3>=1,B3<=10))', "B3:M14")


def test_blank_cells_erase_nothing(suppliers):
    assert returned(saved(blank_book(unanswered(suppliers))), suppliers).project == suppliers


def test_another_projects_workbook_is_recognised(suppliers):
    with pytest.raises(InputError, match="belongs to another project, “Choosing a crate"):
        read_file(saved(blank_book(suppliers)), "back.xlsx", suppliers, identity=identity(suppliers, "two"))


def test_an_earlier_list_of_criteria_is_recognised(suppliers):
    *kept, _ = suppliers.criteria
    renamed = (*kept, Criterion("Agility", parent="Delivery"), Criterion("Packing", parent="Delivery"))
    reading = returned(saved(first_round(suppliers)), replace(unanswered(suppliers), criteria=renamed))
    assert "“Flexibility” was renamed" in reading.notes[0] and "“Packing” was added" in reading.notes[1]
    expert = reading.project.experts[0]
    assert expert.ratings["Agility"] == suppliers.experts[0].ratings["Flexibility"]
    assert expert.importance["Delivery"].missing == 2


OFFICES = Project(
    scale=(0, 10),
    criteria=(Criterion("Light"), Criterion("Noise"), Criterion("Feel", compared=True), Criterion("Secret")),
    alternatives=tuple(map(Alternative, ("North", "South", "X"))),
    experts=(Expert("Architect", weighs=False, judges=("Light", "Noise", "Feel")),),
)
ASKING = replace(
    OFFICES,
    consent="May we?",
    questions=(
        OwnQuestion("Role", QuestionKind.CHOICE, ("Buyer", "Seller")),
        OwnQuestion("Years", QuestionKind.NUMBER),
    ),
)


def beside(sheet, label):
    return next(row[2] for row in sheet.iter_rows() if row[1].value == label)


def test_no_sheet_names_a_criterion_that_is_not_the_experts():
    book = blank_book(OFFICES)
    assert "Secret" not in {value for sheet in book for row in sheet.values for value in row}
    assert "Part I" not in book and returned(saved(book), OFFICES).notes == []


def test_a_cross_says_that_something_cannot_be_judged_and_a_score_takes_it_back(through_libreoffice):
    book = blank_book(OFFICES)
    for cell, value in {"C3": 4, "C4": " X", "C5": 6, "F3": "x", "F4": "x", "F5": "×"}.items():
        book["Part II"][cell] = value
    beside(book["Part III"], "North").value = "x (I can’t judge this one)"
    for label, value in (("Which is the best?", "X"), ("Which is the worst?", "South"), ("South", 3)):
        beside(book["Part III"], label).value = value
    project = returned(through_libreoffice(saved(book)), OFFICES).project
    expert = project.experts[0]
    assert expert.cannot_judge == {"Light": ("South",), "Noise": "all", "Feel": ("North",)}
    assert (expert.comparisons["Feel"].pairs, list(expert.ratings["Light"])) == ({("X", "South"): 3}, ["North", "X"])
    assert "On “Noise”, Architect cannot judge anything" in changes_between(OFFICES, project).added
    again = blank_book(project)
    assert returned(saved(again), project).project.experts[0].cannot_judge == expert.cannot_judge
    again["Part II"]["C4"] = 5
    beside(again["Part III"], "I can’t judge this at all").value = "x"
    assert returned(saved(again), project).project.experts[0].cannot_judge == {"Noise": "all", "Feel": "all"}


def test_no_answer_is_taken_without_consent():
    book = blank_book(ASKING)
    for given in (None, "No"):
        beside(book["About you"], "I have read this, and I agree").value = given
        with pytest.raises(InputError, match="“About you”, cell C3: Architect has not agreed"):
            returned(saved(book), ASKING)


def test_consent_and_replies_come_back_and_consent_is_to_the_text_that_was_shown():
    book = blank_book(ASKING)
    for label, value in (("I have read this, and I agree", "Yes"), ("Role", "seller"), ("Years", "7,5")):
        beside(book["About you"], label).value = value
    expert = returned(saved(book), ASKING).project.experts[0]
    assert expert.consented and expert.profile == {"Role": "Seller", "Years": 7.5}
    reading = returned(saved(book), replace(ASKING, consent="May we publish it?"))
    assert reading.project.experts[0].consented is None and "today's consent text" in reading.notes[0]


def test_each_drop_down_offers_its_own_choices():
    book = blank_book(ASKING)
    offered = []
    for rule in book["About you"].data_validations.dataValidation:
        cells = book["Weighpoint keys"][rule.formula1.partition("!")[2].replace("$", "")]
        offered.append([cell.value for (cell,) in cells])
    assert offered == [["Yes"], ["Buyer", "Seller"]]


def test_only_this_rounds_workbook_counts_as_sent():
    second = replace(identity(OFFICES), round=2)
    old = read_file(saved(blank_book(OFFICES)), "back.xlsx", OFFICES, identity=second)
    assert "made in round 1, and this is round 2" in old.notes[0] and not old.project.experts[0].sent
    new = write_questionnaire(OFFICES, OFFICES.experts[0], second)
    assert read_file(new, "back.xlsx", OFFICES, identity=second).project.experts[0].sent


def translated_book(project, language):
    catalogue = read_catalogue(language)
    brief = Instructions(language=language, translate=lambda text: catalogue[text].string)
    return load_workbook(io.BytesIO(write_questionnaire(project, project.experts[0], identity(project), brief)))


@pytest.mark.parametrize("language", translated_languages(), ids=lambda language: language.code)
def test_a_filled_workbook_in_any_language_gives_every_answer(suppliers, language):
    project = replace(suppliers, consent="May we?")
    book = translated_book(project, language)
    yes = book["Weighpoint keys"]["B1"].value
    next(row for row in book.worksheets[1].iter_rows() if row[0].value == "consent")[2].value = yes
    expert = returned(saved(book), unanswered(project)).project.experts[0]
    assert yes != "Yes" and expert.consented
    assert replace(expert, consented=None) == replace(suppliers.experts[0], sent=False)


IN_WORDS = Project(
    scale=(0, 10),
    options=Options(answer_scale=FIVE_WORDS),
    rating_words=SEVEN_RATINGS,
    criteria=(Criterion("Light"), Criterion("Noise")),
    alternatives=tuple(map(Alternative, ("North", "South", "X"))),
    experts=(Expert("Expert", ratings={"Noise": {"North": (1.5, 2, 2.5)}}),),
)


def test_words_are_read_back_on_both_scales(through_libreoffice):
    book = translated_book(IN_WORDS, translated_languages()[0])
    for cell, word in {
        "B2": "Sehr gut",
        "B3": " eher schlecht",
        "B4": "x Kann ich nicht beurteilen",
        "C3": "۷",
    }.items():
        book["Teil II"][cell] = word
    for cell, word in {"C2": "Light", "C3": "Noise", "C7": "Ziemlich"}.items():
        book["Teil I"][cell] = word
    expert = returned(through_libreoffice(saved(book)), unanswered(IN_WORDS)).project.experts[0]
    assert expert.ratings["Light"] == {"North": (9, 10, 10), "South": (1, 3, 5)}
    assert expert.ratings["Noise"] == {"North": (1.5, 2, 2.5), "South": (7, 7, 7)}
    assert (expert.cannot_judge, expert.importance[None].pairs) == ({"Light": ("X",)}, {("Light", "Noise"): 3})


def test_a_workbook_with_an_earlier_answer_scale_is_converted_with_a_note_or_refused():
    book = blank_book(replace(IN_WORDS, options=Options()))
    for cell, word in {"C2": "Light", "C3": "Noise", "C7": "7 Very strongly"}.items():
        book["Part I"][cell] = word
    known = replace(identity(IN_WORDS), former_answer_scales={scale_digest(PAPER): [1, 3, 4, 5, 5, 5, 5, 5, 5]})
    reading = read_file(saved(book), "back.xlsx", IN_WORDS, identity=known)
    assert reading.project.experts[0].importance[None].pairs == {("Light", "Noise"): 5}
    assert "7 as “5 absolutely”" in " ".join(reading.notes)
    with pytest.raises(InputError, match="an answer scale that this project never had"):
        returned(saved(book), IN_WORDS)
