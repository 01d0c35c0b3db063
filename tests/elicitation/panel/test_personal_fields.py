"""Every field about an expert that can hold text is declared personal, or is listed here as not personal."""

import typing
from dataclasses import fields, replace
from datetime import UTC, datetime

import pytest
from django.apps import apps
from django.db.models import BinaryField, CharField, JSONField, TextField

from elicitation import models
from elicitation.panel.erasure import erase_personal_data
from solver.project.personal_data import OF_A_COMPARISON, OF_AN_EXPERT, anonymous
from solver.project.value import Answers, Expert
from tests.builders import flat_project

PERSONAL = {
    "Expert": {"name", *(field.name for field in OF_AN_EXPERT)},
    "Answers": {field.name for field in OF_A_COMPARISON},
    "Comparison": {field.name for field in OF_A_COMPARISON},
    "Reason": {"text", "too_long"},  # the stored form of `reasons`
    "Proposal": {"text"},
    "Relevance": {"comment"},
    "Event": {"old_figure", "new_figure"},  # where `is_written`
    "Rating": {"typed"},  # the stored form of `drafts`
}
# These hold the names or ids of criteria and alternatives, numbers, or text that Weighpoint itself has made.
NOT_PERSONAL = {
    "Expert": {
        *("importance", "ratings", "comparisons", "spreads", "judges", "cannot_judge", "brought_back", "set_aside"),
        *("scores_when_agreed", "relevance", "finished_stage"),
        *("left_out", "reviewed", "last_step", "key", "token", "version"),
        "faults",  # about a file that is being solved; never stored
    },
    "Answers": {"items", "best", "worst", "pairs", "figures"},
    "Comparison": {"references", "figures", "asked_as", "first", "last_complete", "kept"},
    "Rating": {"box_stamps"},
    "Proposal": {"kind"},
    "Event": {"text"},
}


def holds_text(annotation):
    return annotation is str or any(map(holds_text, typing.get_args(annotation)))


def text_fields_of_value(value_class):
    hints = typing.get_type_hints(value_class)
    return {field.name for field in fields(value_class) if holds_text(hints[field.name])}


def text_fields_of_model(model):
    kinds = (CharField, TextField, JSONField, BinaryField)
    return {field.name for field in model._meta.concrete_fields if isinstance(field, kinds)}


def belongs_to_an_expert(model):
    if model is models.Expert:
        return True
    owners = [field.related_model for field in model._meta.concrete_fields if field.is_relation]
    return any(belongs_to_an_expert(owner) for owner in owners if owner is not model)


def undeclared(name, text_fields):
    return text_fields - PERSONAL.get(name, set()) - NOT_PERSONAL.get(name, set())


@pytest.mark.parametrize("value_class", [Expert, Answers])
def test_each_text_field_of_the_project_value_is_in_a_list(value_class):
    assert len(text_fields_of_value(value_class)) > 5
    assert undeclared(value_class.__name__, text_fields_of_value(value_class)) == set()


def test_each_text_field_of_an_experts_rows_is_in_a_list():
    tables = list(filter(belongs_to_an_expert, apps.get_app_config("elicitation").get_models()))
    assert {models.Expert, models.Answer, models.Event} <= set(tables)
    for model in tables:
        assert undeclared(model.__name__, text_fields_of_model(model)) == set(), model


def test_no_field_is_in_both_lists():
    assert [name for name in PERSONAL if PERSONAL[name] & NOT_PERSONAL.get(name, set())] == []


def test_hiding_names_leaves_only_the_group():
    expert = flat_project(3, 2).experts[0]
    known = replace(
        expert,
        name="SECRET",
        email="SECRET",
        language="SECRET",
        submitted="SECRET",
        group="Finance",
        profile={"Role": "SECRET"},
        consented=datetime(2030, 1, 2, tzinfo=UTC),
        entered_by=("SECRET",),
        drafts={"Criterion 1": {"Option 1": ("", "SECRET", "")}},
        importance={None: replace(expert.importance[None], reason="SECRET")},
    )
    assert anonymous(known, expert.name) == replace(expert, group="Finance", entered_by=("an analyst",))


def test_erasure_leaves_only_who_entered_the_answers(answered):
    texts = dict.fromkeys(["name", "email", "group", "language", "submitted"], "SECRET")
    answered.experts.update(profile={"key": {"text": "SECRET"}}, entered_by=["owner"], **texts)
    models.Comparison.objects.update(reason="SECRET")
    models.Rating.objects.update(typed=["", "SECRET", ""], is_refused=True)
    erase_personal_data(answered.experts.get())
    rows = [list(model.objects.values()) for model in (models.Expert, models.Comparison, models.Rating)]
    assert all(rows) and "SECRET" not in str(rows)
    assert answered.experts.get().entered_by == ["owner"]
