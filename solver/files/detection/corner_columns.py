"""Headings that spread one criterion over three columns: Min, Likely and Max."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.files.cells.sheet import Row
from solver.files.detection.keywords import HIGH, LOW, MIDDLE, corner_named
from solver.files.detection.table import KnownNames
from solver.files.plans.plan import CORNERS, ColumnPlan, Meaning
from solver.project.names import clean_name, fold

AT_CORNER = {LOW: Meaning.MIN, MIDDLE: Meaning.RATING, HIGH: Meaning.MAX}
OTHER_HEADINGS = 3  # that a row of corners may have, for names, codes and notes
_CORNER = "minimum|min|most likely|likely|maximum|max|lower|low|upper|high|modal|middle|mid|l|m|u"
_GAP = r"[\s_:,(\[/-]{1,10}"  # bounded, or a long run of these takes the square of its length
_SUFFIXED = re.compile(rf"(?P<name>.+?){_GAP}(?P<corner>{_CORNER})\.?[)\]]?", re.IGNORECASE)
_PREFIXED = re.compile(rf"(?P<corner>{_CORNER})[\s_:.-]+(?P<name>.+)", re.IGNORECASE)


def is_corner_row(row: Row) -> bool:
    corners = [corner_named(row.text(place)) for place in row.cells]
    words = set(map(row.word, row.cells))
    are_intervals = ({"l", "u"} <= words or {"lower", "upper"} <= words) and corners.count(HIGH) > 1
    return (are_intervals or {LOW, MIDDLE, HIGH} <= set(corners)) and corners.count(None) <= OTHER_HEADINGS


def under_merged_headings(above: Row, corners: Row, places: Sequence[int]) -> dict[int, ColumnPlan]:
    """Finds Min, Likely and Max beneath headings that span them.

    A name over three columns stands in one of them, merged or centred, or in each.
    """
    triples: list[dict[int, int]] = []  # each corner's column
    for place in places:
        number = corner_named(corners.text(place))
        if number is None:
            continue
        names = [above.word(other) for other in triples[-1].values() if other in above.cells] if triples else []
        is_renamed = bool(names) and place in above.cells and above.word(place) != names[0]
        if not triples or number in triples[-1] or is_renamed:
            triples.append({})
        triples[-1][number] = place
    columns: dict[int, ColumnPlan] = {}
    for triple in triples:
        name = next((above.text(place) for place in triple.values() if place in above.cells), "")
        columns |= {place: ColumnPlan(AT_CORNER[number], clean_name(name)) for number, place in triple.items() if name}
    return columns


def under_flat_headings(header: Row, places: Sequence[int], known: KnownNames) -> dict[int, ColumnPlan]:
    """Finds Min, Likely and Max in headings of one row.

    “Cost min” is a corner of Cost only if Cost has another column too: “Max load” is a name.
    """
    texts = {place: clean_name(header.text(place)) for place in places}
    splits = {place: _SUFFIXED.fullmatch(text) or _PREFIXED.fullmatch(text) for place, text in texts.items()}
    sharing = Counter(fold(split["name"] if split else texts[place]) for place, split in splits.items())
    columns: dict[int, ColumnPlan] = {}
    seen = set()
    for place, split in splits.items():
        column = ColumnPlan(Meaning.RATING, texts[place])
        if split and not known.criterion(texts[place]) and sharing[fold(split["name"])] > 1:
            column = ColumnPlan(AT_CORNER[corner_named(split["corner"]) or LOW], split["name"])
        if (column.meaning, column.subject) not in seen:
            columns[place] = column
            seen.add((column.meaning, column.subject))
    return columns


def with_triples(columns: Mapping[int, ColumnPlan]) -> dict[int, ColumnPlan]:
    """Gathers columns of corners into triples.

    Answers on “Rent_l”, “Rent_m” and “Rent_u” are one triple on Rent, and not three items.
    """
    splits = {place: _split(column) for place, column in columns.items() if column.meaning in CORNERS}
    corners: dict[ColumnPlan, set[int | None]] = {}
    for whole, number in splits.values():
        corners.setdefault(whole, set()).add(number)
    joined = dict(columns)
    for place, (whole, number) in splits.items():
        if corners[whole] == {LOW, MIDDLE, HIGH}:
            low, high = CORNERS[whole.meaning]
            joined[place] = replace(whole, meaning={LOW: low, MIDDLE: whole.meaning, HIGH: high}[number or LOW])
    return joined


def _split(column: ColumnPlan) -> tuple[ColumnPlan, int | None]:
    split = _SUFFIXED.fullmatch(column.alternative or column.criterion)
    if split is None:
        return column, None
    if column.alternative:
        return replace(column, alternative=split["name"]), corner_named(split["corner"])
    return replace(column, criterion=split["name"]), corner_named(split["corner"])
