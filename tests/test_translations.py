"""The catalogues hold every string of the source, with the same placeholders."""

import gettext

import pytest

from scripts.translations import read_catalogue, source_strings, translated_languages
from solver.method.scales import FIVE_RATINGS, SEVEN_RATINGS
from solver.project.value import Project
from solver.project.vocabulary import Vocabulary
from weighpoint.catalogues import compiled, marks_in

each_language = pytest.mark.parametrize("language", translated_languages(), ids=lambda language: language.code)


@pytest.fixture(scope="module")
def strings():
    return source_strings()


def test_strings_are_found_in_pages_mail_python_and_the_workbook(strings):
    assert {"Saving…", "Dear %(name)s,", "Reminder: %(title)s", "Questionnaire for {name}"} <= strings.keys()


@each_language
def test_no_string_is_missing_or_left_over(language, strings):
    translated = {
        message.id for message in read_catalogue(language) if message.id and message.string and not message.fuzzy
    }
    assert translated == set(strings), "run python -m scripts.translations, and translate what it adds"


@each_language
def test_placeholders_and_tags_are_those_of_the_source(language):
    messages = [message for message in read_catalogue(language) if message.id]
    assert [message.id for message in messages if marks_in(message.string) != marks_in(message.id)] == []


@each_language
def test_a_model_made_catalogue_says_so_at_its_top(language):
    catalogue = read_catalogue(language)
    assert ("model-made" in catalogue.header_comment) == (catalogue.last_translator == "model-made")


@each_language
@pytest.mark.parametrize("words", [FIVE_RATINGS, SEVEN_RATINGS], ids=["five", "seven"])
def test_rating_words_can_be_told_apart(language, words):
    catalogue = read_catalogue(language)
    vocabulary = Vocabulary(Project(rating_words=words), lambda text: catalogue[text].string)
    assert len({word.word for word in vocabulary.rating_words}) == len(words.terms)


def test_a_corrected_catalogue_is_compiled_again_and_a_broken_entry_stays_english(tmp_path, caplog):
    source = tmp_path / "locale" / "de" / "LC_MESSAGES" / "django.po"
    source.parent.mkdir(parents=True)
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'
    found = []
    for translation in ("Für {name}", "An {name}", "An {Name}"):
        source.write_text(f'{header}msgid "For {{name}}"\nmsgstr "{translation}"\n', encoding="utf-8")
        target = compiled(tmp_path / "locale", tmp_path / "out")
        with (target / "de" / "LC_MESSAGES" / "django.mo").open("rb") as stream:
            found.append(gettext.GNUTranslations(stream).gettext("For {name}"))
    assert found == ["Für {name}", "An {name}", "For {name}"]
    assert "other placeholders" in caplog.text
