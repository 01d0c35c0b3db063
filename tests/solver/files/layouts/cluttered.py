"""Sets a known table among titles, notes, side tables and working, as real sheets have them."""

import math
from dataclasses import dataclass

from tests.solver.files.layouts.studies import ALTERNATIVES, CRITERIA, some

TITLES = ["Site selection, spring", "Step 1", "Table 2", "Lähtötiedot", "Decision matrix", "Draft, do not circulate"]
NOTES = [["Source: our own survey"], ["Checked by", "Finance"], ["Version", 3], ["* prices without tax"]]
WORKING_TITLES = ["Normalised", "Step 2", "Painotettu", "R", None]
NOTATIONS = {
    "plain": lambda number: number,
    "point": lambda number: f"{number:.2f}",
    "comma": lambda number: f"{number:.2f}".replace(".", ","),
    "English": lambda number: f"{number:,}",
    "German": lambda number: f"{number:,}".translate(str.maketrans(",.", ".,")),
    "French": lambda number: f"{number:,}".translate(str.maketrans(",.", "\u202f,")),
    "Swiss": lambda number: f"{number:,}".replace(",", "’"),
    "Persian": lambda number: str(number).translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹/")),
    "dollars": lambda number: f"${number:,}",
    "euros": lambda number: f"{number:,} €".translate(str.maketrans(",.", ".,")),
}
WORKINGS = [
    lambda value, column: round(value / math.hypot(*column), 4),
    lambda value, column: round(min(column) / value, 3),
    lambda value, column: value**2,
    lambda value, column: max(column) - value,
]
FOOT_ROWS = [("Juuri", lambda column: round(math.hypot(*column), 2)), ("Summa", sum), ("f*", max), ("Max", max)]


class Canvas:
    def __init__(self):
        self.cells = {}

    def put(self, rows, top, left):
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell is not None:
                    assert (top + down, left + across) not in self.cells
                    self.cells[top + down, left + across] = cell

    @property
    def bottom(self):
        return max((row for row, _ in self.cells), default=-1)

    @property
    def right(self):
        return max((column for _, column in self.cells), default=-1)

    def add(self, rng, rows, level):
        """Beneath everything, or beside it at about this row."""
        if rng.random() < 0.5:
            self.put(rows, self.bottom + rng.randint(2, 4), min(column for _, column in self.cells))
        else:
            self.put(rows, level + rng.randint(0, 2), self.right + rng.randint(2, 4))

    @property
    def rows(self):
        return [[self.cells.get((row, at)) for at in range(self.right + 1)] for row in range(self.bottom + 1)]


def side_table(rng):
    return rng.choice(
        [
            [["Currency", "Rate"], ["Crown", 11.5], ["Franc", 0.95]],
            [["Key", "Meaning"], ["VG", "very good"], ["P", "poor"]],
            [["Budget", 5000], ["Staff", 12]],
            [["Term", "l", "m", "u"], ["Slight", 1, 2, 3], ["Marked", 3, 4, 5]],
        ]
    )


def among_clutter(rng, table, others=()):
    canvas, left = Canvas(), rng.randint(0, 2)
    if rng.random() < 0.6:
        canvas.put([[rng.choice(TITLES)]], 0, rng.randint(0, left))
    if rng.random() < 0.3:
        canvas.put([rng.choice(NOTES)], canvas.bottom + 1, left)
    top = canvas.bottom + rng.randint(2, 3)
    canvas.put(table, top, left)
    for other in [*others, *(side_table(rng) for _ in range(rng.randint(0, 2)))]:
        canvas.add(rng, other, top)
    if rng.random() < 0.5:
        canvas.put([rng.choice(NOTES)], canvas.bottom + 2, left)
    return canvas.rows


@dataclass
class Matrix:
    rows: list
    measured: dict  # {criterion: (better, weight, {alternative: rating})}


def worked_matrix(rng, spell):
    leaves, items = some(rng, CRITERIA), some(rng, ALTERNATIVES)
    columns = {leaf: _values(rng, len(items)) for leaf in leaves}
    better = {leaf: rng.choice(["higher", "lower"]) for leaf in leaves}
    weights = {leaf: rng.randint(1, 99) / 100 for leaf in leaves}
    words = rng.choice([("max", "min"), ("b", "nb"), ("Benefit", "Cost")])
    about = [["Weights", *weights.values()], ["Type", *(words[better[leaf] == "lower"] for leaf in leaves)]]
    header = [rng.choice(["Alternative", "Kohde", None]), *leaves]
    body = [[item, *(spell(columns[leaf][place]) for leaf in leaves)] for place, item in enumerate(items)]
    if rng.random() < 0.4:
        label, summary = rng.choice(FOOT_ROWS)
        body.append([label, *(spell(summary(column)) for column in columns.values())])
    others = [_working(rng, header, items, columns, spell) for _ in range(rng.randint(0, 2))]
    where = rng.choice(["above", "beneath", "across", "down"])
    table = {"above": [*about, header, *body], "beneath": [header, *body, *about]}.get(where, [header, *body])
    if where in ("across", "down"):
        beside = [["Criterion", *leaves], *about]
        others.insert(rng.randint(0, len(others)), beside if where == "across" else list(zip(*beside, strict=True)))
    values = {leaf: {item: (value,) * 3 for item, value in zip(items, columns[leaf], strict=True)} for leaf in leaves}
    return Matrix(
        among_clutter(rng, table, others), {leaf: (better[leaf], weights[leaf], values[leaf]) for leaf in leaves}
    )


def _values(rng, count):
    low, high = rng.choice([(1, 60), (100, 4000), (20_000, 90_000)])
    fraction = rng.choice([0, 0, 0.5, 0.25])
    return [value + fraction for value in rng.sample(range(low, high), count)]


def _working(rng, header, items, columns, spell):
    work, title = rng.choice(WORKINGS), rng.choice(WORKING_TITLES)
    rows = [
        [item, *(spell(work(column[place], column)) for column in columns.values())] for place, item in enumerate(items)
    ]
    return [*([[title]] if title else []), *([header] if rng.random() < 0.6 else []), *rows]
