"""The preview's controls. Each is named for the correction that it makes, and is sent with the value it showed."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace

from pydantic import TypeAdapter, ValidationError

from elicitation.uploads.pending_upload import UploadSettings
from solver.errors import InputError
from solver.files.cells.sheet import Sheet
from solver.files.merging.draft import SURVEY, UploadChoices
from solver.files.plans.corrections import MEND_FLAGS, SHAPE_FLAGS, first_row_key
from solver.files.plans.questions import Setting
from solver.project.names import clean_name
from solver.project.size_limits import NAME_LENGTH, TEXT_LENGTH

WAS = "was:"
YES, NO = "yes", "no"
CHOICE_FLAGS = ("expert", "add-names")  # of the upload form, and not of a table
_TRIPLES = TypeAdapter(list[tuple[str, str, str]])
SelectOptions = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Control:
    """One control: a select if it has options, a checkbox if its value is a bool, and otherwise a box for text."""

    label: str
    flag: str
    value: str | bool
    table: str = ""
    about: str = ""  # the column, row, cell or word, which goes before “=” in the correction
    options: SelectOptions = ()

    @property
    def name(self) -> str:
        return json.dumps([self.flag, self.table, self.about])

    @property
    def id(self) -> str:
        """The element's id. It stays the same when the page is drawn again, so the keyboard keeps its place."""
        return "set-" + hashlib.sha256(self.name.encode()).hexdigest()[:12]

    @property
    def is_checkbox(self) -> bool:
        return isinstance(self.value, bool)

    @property
    def was(self) -> str:
        if isinstance(self.value, bool):
            return YES if self.value else NO
        return self.value


@dataclass(frozen=True)
class Button:
    label: str
    settings: Sequence[Setting]

    @property
    def value(self) -> str:
        return json.dumps([astuple(setting) for setting in self.settings])


def scope(flag: str, sheet: Sheet | None) -> str:
    """The table that a correction made on this sheet is about."""
    if sheet and flag in SHAPE_FLAGS:
        return first_row_key(sheet)
    return sheet.key if sheet and flag in MEND_FLAGS else ""


def settings_in(posted: Mapping[str, str], earlier: UploadSettings) -> UploadSettings:
    """What was said before, and whatever the form now has otherwise than it was shown."""
    if "again" in posted:
        return UploadSettings(earlier.choices)
    if "survey" in posted:
        return UploadSettings(replace(earlier.choices, kind=SURVEY))
    settings = [*_changed(posted), *(Setting(*parts) for parts in _triples(posted.get("answer", "[]")))]
    choices = earlier.choices
    for setting in settings:
        choices = _with_choice(choices, setting)
    of_tables = [setting for setting in settings if setting.flag not in CHOICE_FLAGS]
    return replace(earlier, choices=choices).with_settings(of_tables)


def _changed(posted: Mapping[str, str]) -> Iterator[Setting]:
    for key in posted:
        if not key.startswith(WAS):
            continue
        name = key.removeprefix(WAS)
        value = posted.get(name, NO)  # a checkbox that is off sends nothing
        if clean_name(value) != clean_name(posted[key]):
            for flag, table, about in _triples(f"[{name}]"):
                text = clean_name(value)[:TEXT_LENGTH]
                yield Setting(flag, f"{about}={text}" if about else text, table)


def _triples(text: str) -> list[tuple[str, str, str]]:
    try:
        return _TRIPLES.validate_json(text)
    except ValidationError:
        raise InputError("That correction was not understood. Load the page again.") from None


def _with_choice(choices: UploadChoices, setting: Setting) -> UploadChoices:
    if setting.flag == "expert":
        return replace(choices, expert=setting.value[:NAME_LENGTH])
    if setting.flag == "add-names":
        return replace(choices, add_names=setting.value == YES)
    return choices
