"""Finds the items in headings such as “bo_Rent” or “How does your first choice compare with Rent?”."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.files.cells.sheet import Row
from solver.files.detection.keywords import is_code, normalise_heading
from solver.project.names import clean_name, fold

NEIGHBOURS = 4  # a heading is held against this many of those that follow it
MOST_FRAMES = 300
LONGEST_HEADING = 600
SHARED_WORDS = 3  # names may all start or end with up to this many of the same words
_TOKEN = re.compile(r"[\u2e80-\u9fff]|[A-Z]?[a-zß-ÿ]+(?=[A-Z])|[A-Za-z]{2,}(?=\d)|[^\W_\u2e80-\u9fff]+|.", re.DOTALL)
_MARKS = " _:;,.-–—…?/|=>\"'“”‘’[]"
_AFTER_LAST_MARK = re.compile(r"(?:[_:\[\"“]| - )\s*(?P<words>[^_:\[\]\"“?]*)$")
_BEFORE_FIRST_MARK = re.compile(r"(?P<words>[^_:\[\]\"”?]*?)\s*(?:[_:\]\"”]| - )")
_COPY_NUMBER = re.compile(r"(?P<name>.+?)(\.\d{1,2}|_\d{1,2}| ?\d{1,2})")


@dataclass(frozen=True)
class HeadingPattern:
    """The words that a block's headings share, before and after each item."""

    before: str = ""
    after: str = ""

    @property
    def text(self) -> str:
        return clean_name(f"{self.before.strip(_MARKS)} {self.after.strip(_MARKS)}")

    def item(self, heading: str) -> str:
        """The item that a heading names; empty if the heading does not follow this pattern."""
        if not (heading.startswith(self.before) and heading.endswith(self.after)):
            return ""
        return heading[len(self.before) : len(heading) - len(self.after)].strip()


@dataclass(frozen=True)
class HeadingRun:
    """Columns whose headings share a frame, each with another item."""

    frame: HeadingPattern
    places: Mapping[str, int]  # by the folded item
    names: Mapping[str, str]


def headings_of(header: Row, places: Iterable[int]) -> dict[int, str]:
    """A row's headings, by column.

    A number that a form has added to tell a repeated heading apart, as in “Rent2” or “Rent.1”, is taken off.
    """
    headings: dict[int, str] = {}
    seen: set[str] = set()
    for place in places:
        text = clean_name(header.text(place))[:LONGEST_HEADING]
        copy = _COPY_NUMBER.fullmatch(text)
        if copy and copy["name"] in seen and not copy["name"][-1].isdecimal():
            text = copy["name"]
        if text:
            headings[place] = text
            seen.add(text)
    return headings


def _tokens(text: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(text))


def _shared_start(sequences: Sequence[Sequence[str]]) -> list[str]:
    shared = []
    for tokens in zip(*sequences, strict=False):
        if len(set(tokens)) > 1:
            break
        shared.append(tokens[0])
    return shared


def heading_pattern(headings: Sequence[str]) -> HeadingPattern:
    """What all the headings start and end with, in whole words."""
    tokens = [_tokens(heading) for heading in headings]
    room = min(map(len, tokens)) - 1
    before = _shared_start(tokens)[:room]
    after = _shared_start([words[::-1] for words in tokens])[: room - len(before)]
    return HeadingPattern("".join(before), "".join(reversed(after)))


def runs_of(headings: Mapping[int, str]) -> list[HeadingRun]:
    """Every way in which two or more of the headings share a frame."""
    texts = list(headings.values())
    frames: Counter[HeadingPattern] = Counter()
    for ordered in (texts, sorted(texts), sorted(texts, key=lambda text: text[::-1])):
        for number, text in enumerate(ordered):
            for other in ordered[number + 1 : number + 1 + NEIGHBOURS]:
                if other != text:
                    frames[heading_pattern([text, other])] += 1
    usual = dict.fromkeys([HeadingPattern(), *(frame for frame, _ in frames.most_common(MOST_FRAMES))])
    return [run for frame in usual for run in _runs_in(frame, headings) if len(run.places) > 1]


def _runs_in(frame: HeadingPattern, headings: Mapping[int, str]) -> list[HeadingRun]:
    """Splits columns with one pattern into runs.

    An item's first column goes to the first run, its second to the second, and so on.
    """
    places: list[dict[str, int]] = []
    names: dict[str, str] = {}
    seen: Counter[str] = Counter()
    for place, heading in headings.items():
        item = frame.item(heading)
        if not item:
            continue
        key = fold(item)
        names.setdefault(key, item)
        if seen[key] == len(places):
            places.append({})
        places[seen[key]][key] = place
        seen[key] += 1
    return [HeadingRun(frame, run, names) for run in places]


def whole_names(items: Sequence[str], first: HeadingPattern, second: HeadingPattern) -> list[str]:
    """Gives back what the frames took from the names themselves, as from “Cost of rent” and “Cost of staff”."""
    before, after = _lost_start(items, first, second), _lost_end(items, first, second)
    if not before and all(item.isdecimal() for item in items):
        before = "Criterion "
    return [clean_name(before + item + after) for item in items]


def _lost_start(items: Sequence[str], first: HeadingPattern, second: HeadingPattern) -> str:
    backwards = [_tokens(frame.before)[::-1] for frame in (first, second)]
    shared = "".join(reversed(_shared_start(backwards)))
    start = _AFTER_LAST_MARK.search(shared)
    if start and len(start["words"].split()) <= SHARED_WORDS:
        return start["words"]
    last_word = re.search(r"[^\W_]+[ _.]?$", shared)
    if last_word and all(len(item) <= 2 for item in items):
        return last_word[0]
    return ""


def _lost_end(items: Sequence[str], first: HeadingPattern, second: HeadingPattern) -> str:
    shared = "".join(_shared_start([_tokens(frame.after) for frame in (first, second)]))
    end = _BEFORE_FIRST_MARK.match(shared)
    if end and len(end["words"].split()) <= SHARED_WORDS:
        return end["words"]
    if shared.startswith(")") and all("(" in item for item in items):
        return ")"
    return ""


def filled_across(upper: Row, places: Sequence[int]) -> dict[int, str]:
    """Repeats each heading over the blank cells to its right.

    A heading over several columns stands in the first of them, as a merged cell does.
    """
    texts, current = {}, ""
    for place in places:
        current = upper.text(place) or current
        texts[place] = clean_name(current)
    return texts


def item_named(text: str, items: Sequence[str]) -> int | None:
    """The place of the item that a cell names: outright, with more or fewer words, or by its number."""
    exact = [place for place, item in enumerate(items) if fold(item) == fold(text)]
    if exact:
        return exact[0]
    spaced = f" {normalise_heading(text)} "
    if spaced.strip().isdecimal():
        return int(spaced) - 1 if len(spaced) < 6 and 1 <= int(spaced) <= len(items) else None
    return _only_item_like(text, items)


def _only_item_like(text: str, items: Sequence[str]) -> int | None:
    spaced = f" {normalise_heading(text)} "
    words = [f" {normalise_heading(item)} " for item in items]
    alike = [place for place, item in enumerate(words) if item.replace(" ", "") == spaced.replace(" ", "")]
    within = [place for place, item in enumerate(words) if item in spaced or spaced in item]
    number = re.sub(r"^\D+", "", text)
    coded = [place for place, item in enumerate(items) if is_code(text) and item == f"Criterion {number}"]
    for found in (alike, within, coded):
        if len(found) == 1:
            return found[0]
    return None
