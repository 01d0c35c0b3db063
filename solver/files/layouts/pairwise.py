"""Comparisons of every pair, as the Analytic Hierarchy Process asks for. They are recognised only to be refused."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from solver.files.cells.sheet import Cell, Row
from solver.files.detection.headings import heading_pattern
from solver.files.detection.table import InputTable, is_answer, is_name, places_in
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.plans.plan import Confidence, Plan
from solver.files.plans.questions import Question
from solver.project.names import clean_name, fold

BETWEEN = (
    r"[ _]+(?:vs\.?|versus|v\.?|against|over|or|x|and|compared (?:to|with)|than|ou|oder|o|atau|ile|与)[ _]+",
    r"\s*(?:<->|↔|/|:|\|)\s*",
    r"\s*[-–—_]\s*",
)
WIDE = 50  # columns; in a narrower sheet, every row near the top is tried as the header
WIDEST_LIST_OF_PAIRS = 7
REFUSAL = (
    "These are comparisons of every pair (AHP), not ratings. The Best-Worst Method needs each item compared with "
    "the best and with the worst, so Weighpoint cannot solve them."
)


def guess(table: InputTable) -> Plan:
    headers = table.worded_headers if table.usual_width <= WIDE else [table.likeliest_header]
    header = next((row for row in headers if _is_pairwise(table, row)), None)
    number = (header or table.likeliest_header).number
    confidence = Confidence.SURE if header else Confidence.NO
    return Plan(table.sheet, PAIRWISE.key, confidence, number, questions=(Question(REFUSAL, blocking=True),))


def _is_pairwise(table: InputTable, header: Row) -> bool:
    headings = [clean_name(header.text(place))[:600] for place in header.cells if _is_item(header.cells[place])]
    if len(headings) < 3:
        return False
    rows = table.beneath(header)
    if _pairs_in_headings(headings) or _is_square(header, rows):
        return True
    return header is table.likeliest_header and _pairs_in_rows(rows)


def _pairs_in_headings(headings: Sequence[str]) -> bool:
    """Whether the headings name every pair, as “Rent vs Noise” does alone or inside a question."""
    for between in BETWEEN:
        joined = [heading for heading in headings if re.search(between, heading, re.IGNORECASE)]
        if len(joined) < 3:
            continue
        middle = joined[len(joined) // 2]
        shared = heading_pattern([middle, *(other for other in joined if other[:8] == middle[:8])])
        for texts in (joined, map(shared.item, joined), map(_last_part, joined)):
            if _are_all_pairs(re.split(between, text, flags=re.IGNORECASE) for text in texts):
                return True
    return False


def _last_part(heading: str) -> str:
    return re.split(r"[:?\[]\s*(?=\S)", heading)[-1].strip(" ?].")


def _are_all_pairs(splits: Iterable[Sequence[str]]) -> bool:
    pairs = {frozenset(map(fold, split)) for split in splits if len(split) == 2}
    pairs = {pair for pair in pairs if len(pair) == 2}
    counts = Counter(item for pair in pairs for item in pair)
    paired = {item for item, count in counts.items() if count > 1}
    among = [pair for pair in pairs if pair <= paired]
    return len(paired) > 2 and 2 * len(among) == len(paired) * (len(paired) - 1) and 2 * len(among) > len(pairs)


def _is_square(header: Row, rows: Sequence[Row]) -> bool:
    """Whether the table has the same names across and down, with 1 where each meets itself."""
    across = {header.word(place): place for place in header.cells if _is_item(header.cells[place])}
    diagonal = set()
    for row in rows:
        name = row.word(min(row.cells))
        if name in across and row.text(across[name]).replace(" ", "") in ("1", "1.00", "1,00", "(1,1,1)"):
            diagonal.add(name)
    return len(diagonal) >= max(3, len(across) - 3)


def _pairs_in_rows(rows: Sequence[Row]) -> bool:
    """Whether the table has a row for each pair, with its two items in two columns."""
    places = places_in(rows)
    if len(places) > WIDEST_LIST_OF_PAIRS:
        return False
    worded = [place for place in places if all(_is_item(row.cells.get(place)) for row in rows)]
    for first in worded:
        for second in worded:
            if first < second and _are_all_pairs((row.text(first), row.text(second)) for row in rows):
                return True
    return False


def _is_item(cell: Cell | None) -> bool:
    return is_name(cell) and not is_answer(cell)


def read(plan: Plan, draft: Draft) -> None:
    draft.problems.add(plan.sheet.title, REFUSAL)


PAIRWISE = Layout(
    key="pairwise",
    title="comparisons of every pair (AHP)",
    holds=TableContent.WEIGHING,
    precedence=35,
    guess=guess,
    read=read,
)
