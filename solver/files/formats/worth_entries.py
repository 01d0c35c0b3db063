"""A measured criterion's worth as a project file has it: “ratio”, or a list of [value, worth] points."""

from solver.files.cells.numbers import Notation, NumberError
from solver.files.formats.entries import EntryReader
from solver.files.formats.paths import Path
from solver.method.worth import WorthLine, WorthPoint, count_fault, point_faults
from solver.project.value import RATIO, WorthSetting

WorthEntry = str | list[list[float]] | None


def worth_entry(worth: WorthSetting) -> WorthEntry:
    if isinstance(worth, WorthLine):
        return [list(point) for point in worth.points]
    return worth


def worth_from_entry(entry: WorthEntry) -> WorthSetting:
    """The worth of an entry that `worth_entry` wrote."""
    if isinstance(entry, list):
        return WorthLine(tuple(WorthPoint(float(value), float(worth)) for value, worth in entry))
    return RATIO if entry else None


def read_worth(entries: EntryReader, given: str | list[object] | None, path: Path) -> WorthSetting:
    """Reads a worth as someone may have typed it, and notes each fault with its point."""
    if not isinstance(given, list):
        return RATIO if given else None
    if fault := count_fault(len(given)):
        entries.fault(path, fault)
        return None
    points = []
    for place, pair in enumerate(given):
        try:
            points.append(_point(pair))
        except NumberError as error:
            entries.fault((*path, place), str(error))
    if len(points) < len(given):
        return None
    for place, why in point_faults(points):
        entries.fault((*path, place), why)
    return WorthLine(tuple(points))


def _point(pair: object) -> WorthPoint:
    if not isinstance(pair, list | tuple) or len(pair) != 2 or None in pair:
        raise NumberError("a point needs a value and its worth, as in [400, 1]")
    notation = Notation.of(pair)
    return WorthPoint(notation.number(pair[0]), notation.number(pair[1]))
