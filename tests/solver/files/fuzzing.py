"""Spoils the sample files at random, the same way for the same seed."""

import io
import json
import random
import re
import zipfile
from pathlib import Path

from tests.solver.files import oversized

DATA = Path(__file__).parents[2] / "data"
TABLES = sorted((DATA / "files").glob("*.csv"))
WORKBOOKS = [*sorted((DATA / "files").glob("*.xlsx")), *sorted(DATA.glob("release-*/*.xlsx"))]
PROJECTS = sorted(DATA.glob("release-*/project.json"))
ODD_TEXTS = ["", " ", "-1", "0", "1e999", "nan", "1/0", "9" * 400, "(1, 2", "٣", "²", "=A1", "a > b", "Best", "1-", "%"]
PIECES = [" ", "(", "[", "1", "1,", "1 ", "a", "a ", "a_", "A", "-", "/", ".", ":", " > ", "é", "(a)", " vs ", "\t"]
ODD_VALUES = [None, True, -1, 0, 0.5, 1e308, 10**400, "", "x", [], {}, [[]], [None], {"name": None}, [1, 2], [3, 2, 1]]


def spoilt(seed):
    """A file's name and its bytes."""
    rng = random.Random(seed)
    return rng.choice([_table, _table, _workbook, _workbook, _project, _ods, _bytes])(rng)


def _odd_text(rng):
    """A long run of one piece finds patterns that backtrack."""
    if rng.random() < 0.6:
        return rng.choice(ODD_TEXTS)
    run = rng.choice(PIECES) * rng.choice([50, 8_000])
    return rng.choice(["", "a", "1"]) + run + rng.choice(["", "!", "1"])


def _rows(rng):
    rows = [re.split("[,;]", line) for line in rng.choice(TABLES).read_text(encoding="utf-8").splitlines()]
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows[:2] if rng.random() < 0.4 else rows)
        place = rng.randrange(len(row))
        act = rng.randrange(6)
        if act == 0:
            rows.insert(rng.randrange(len(rows)), list(row))
        elif act == 1:
            rows = [
                other[:place] + other[place : place + 1] * rng.choice([0, 2, 40]) + other[place + 1 :] for other in rows
            ]
        elif act == 2:
            rng.shuffle(row)
        else:
            row[place] = _odd_text(rng)
        rows = [other or [""] for other in rows]
    return rows


def _table(rng):
    delimiter = rng.choice(",;\t")
    return "table.csv", "\n".join(delimiter.join(row) for row in _rows(rng)).encode()


def _ods(rng):
    rows = ""
    for row in _rows(rng):
        cells = "".join(f"<table:table-cell><text:p>{cell}</text:p></table:table-cell>" for cell in row)
        repeats = rng.choice(["1"] * 60 + ["0", "-1", "x", "3", "9" * 30])
        rows += f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'
    return oversized.ods(f"<table:table>{rows}</table:table>")


def _workbook(rng):
    with zipfile.ZipFile(io.BytesIO(rng.choice(WORKBOOKS).read_bytes())) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if name.endswith(("xml", "rels"))}
    with_cells = [name for name in parts if "sheets/sheet" in name or "Strings" in name]
    for _ in range(rng.randint(1, 3)):
        name = rng.choice(with_cells if rng.random() < 0.8 else list(parts))
        pattern = rng.choice([r"(?<=>)[^<]+", r"(?<=>)[^<]+", r'(?<==")[^"]*', r"<c .*?</c>|<row .*?</row>"])
        if found := list(re.finditer(pattern, parts[name])):
            start, end = rng.choice(found).span()
            parts[name] = parts[name][:start] + _odd_text(rng) + parts[name][end:]
    return "table.xlsx", oversized.zipped(parts)


def _project(rng):
    document = json.loads(rng.choice(PROJECTS).read_text(encoding="utf-8"))
    for _ in range(rng.randint(1, 2)):
        parent, key = document, rng.choice(list(document))
        while parent[key] and isinstance(parent[key], dict | list) and rng.random() < 0.85:
            parent = parent[key]
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        parent[key] = json.loads(json.dumps(rng.choice([*ODD_VALUES, _odd_text(rng)])))
    return "project.json", json.dumps(document).encode()


def _bytes(rng):
    path = rng.choice(TABLES + WORKBOOKS + PROJECTS)
    data = bytearray(path.read_bytes())
    for _ in range(rng.randint(1, 5)):
        start = rng.randrange(len(data))
        data[start : start + rng.choice([1, 1, 20])] = rng.randbytes(rng.choice([1, 1, 5]))
    return path.name, bytes(data)
