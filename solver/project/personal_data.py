"""Which fields say who an expert is, or hold their own words. Hide names and erasure both go by these lists.

A field has the same name in the project value and in the database, where it is in both.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver.project.value import Answers, Expert

AN_ANALYST = "an analyst"


class PersonalField(NamedTuple):
    name: str
    blanked: Callable[[Any], object]  # what takes the place of a value
    is_hidden: bool = True  # by Hide names, and in the snapshots and closed rounds of someone who is erased
    is_erased: bool = True  # from the expert's own rows


def _no_text(text: str) -> str:
    return ""


def _no_entries(entries: Mapping[str, object]) -> dict[str, object]:
    return {}


def _unnamed_analysts(usernames: tuple[str, ...]) -> tuple[str, ...]:
    return (AN_ANALYST,) if usernames else ()


# The name is personal too. It is replaced by another that the caller chooses, as names must differ.
OF_AN_EXPERT = (
    PersonalField("email", _no_text),
    PersonalField("language", _no_text),
    PersonalField("submitted", _no_text),
    PersonalField("profile", _no_entries),
    PersonalField("consented", lambda time: None),
    PersonalField("drafts", _no_entries),  # stored as the refused text of a rating
    PersonalField("reasons", _no_entries),  # stored as rows of their own
    PersonalField("proposals", lambda proposals: ()),  # stored as rows of their own
    PersonalField("comments", _no_entries),  # stored with the ratings of relevance
    PersonalField("group", _no_text, is_hidden=False),  # results can be narrowed to a group, even in a snapshot
    PersonalField("entered_by", _unnamed_analysts, is_erased=False),  # it names analysts, and not the expert
)
OF_A_COMPARISON = (PersonalField("reason", _no_text),)


def anonymous(expert: Expert, name: str) -> Expert:
    """The expert's answers under another name, without anything that the person wrote or is known by."""
    return replace(
        expert,
        name=name,
        importance={key: _anonymous_answers(answers) for key, answers in expert.importance.items()},
        comparisons={key: _anonymous_answers(answers) for key, answers in expert.comparisons.items()},
        **_hidden_values(expert, OF_AN_EXPERT),
    )


def _anonymous_answers(answers: Answers) -> Answers:
    return replace(answers, **_hidden_values(answers, OF_A_COMPARISON))


def _hidden_values(owner: Expert | Answers, fields: Iterable[PersonalField]) -> dict[str, Any]:
    return {field.name: field.blanked(getattr(owner, field.name)) for field in fields if field.is_hidden}
