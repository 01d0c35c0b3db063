"""Reading files, each limit, and memory over many solves: `python -m benchmarks.limits`."""

import json
import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import weighpoint
from benchmarks.measuring import command, medians, report, within
from solver.files.formats.project_json import document_of
from solver.files.reading import read_file
from tests.builders import answered, flat_project, random_comparison, workbook
from tests.solver.files.layouts import test_tables as files
from tests.solver.files.saving import text

Maker = Callable[[], object]


def table(alternatives: int) -> list[list[object]]:
    rng = random.Random(0)
    header = ["Site", *(f"Criterion {n} {corner}" for n in range(20) for corner in ("min", "likely", "max"))]
    rows = (
        [f"Site {n}", *(v for _ in range(20) for v in sorted(rng.sample(range(1, 100), 3)))]
        for n in range(alternatives)
    )
    return [header, *rows]


def reading() -> None:
    for kind, write in (("xlsx", lambda rows: workbook(Data=rows)), ("CSV", lambda rows: text(rows).encode())):
        small, large = medians(*(partial(read_file, write(table(size)), "table") for size in (200, 2000)), rounds=3)
        within(f"reading 2,000 × 20 × 3 cells of {kind}", large, 10)
        report("  against 200 × 20", f"{large / small:.1f}× the time", "about 10×", large / small < 13)
    within(
        "a sheet formatted down to its last row",
        *medians(partial(read_file, files.formatted_to_the_last_row(), "t"), rounds=3),
        2,
    )


def form(respondents: int, criteria: int) -> bytes:
    rng = random.Random(0)
    questions = ("The best over", "Over the worst")
    header = [f"{question} [Criterion {number}]" for question in questions for number in range(criteria)]
    panel = (random_comparison(rng, criteria) for _ in range(respondents))
    return text([header, *([*each.bo, *each.ow] for each in panel)]).encode()


def other_layouts() -> None:
    small, large = medians(*(partial(read_file, form(size, 30), "form") for size in (100, 1000)), rounds=3)
    within("reading a form of 1,000 respondents × 30 criteria", large, 10)
    report("  against 100 × 30", f"{large / small:.1f}× the time", "at most 10×", large / small < 13)


def project(*shape: int, **changes: object) -> dict[str, object]:
    return document_of(flat_project(*shape)) | changes


def copies(count: int, *shape: int) -> dict[str, object]:
    """One expert's answers under many names, with single numbers so that the file stays under 50 MB."""
    document = project(*shape)
    (expert,) = document["experts"]
    expert["ratings"] = {
        leaf: {name: rating[1] for name, rating in rows.items()} for leaf, rows in expert["ratings"].items()
    }
    return document | {"experts": [expert | {"name": f"E{number}"} for number in range(count)]}


def nested(depth: int) -> dict[str, object]:
    criteria = [{"name": f"C{level}", "parent": f"C{level - 1}" if level else None} for level in range(depth)]
    return {"criteria": criteria, "experts": ["E"]}


def padded(size: int) -> bytes:
    return json.dumps(project(3, 2)).encode().ljust(size)


def cases() -> Iterator[tuple[str, Maker, Maker]]:
    def one_more(document: dict, key: str, entry: object) -> dict:
        return document | {key: [*document[key], entry]}

    yield "100 leaf criteria", lambda: project(20, 100), lambda: project(20, 101)
    yield "30 in one comparison", lambda: project(20, 30), lambda: one_more(project(20, 30), "criteria", "More")
    yield "4 levels of criteria", lambda: nested(4), lambda: nested(5)
    yield "5,000 alternatives", lambda: project(5000, 5), lambda: one_more(project(5000, 5), "alternatives", "More")
    nine = replace(flat_project(20, 5), references=9)
    yield (
        "9 references",
        lambda: document_of(replace(nine, experts=(answered(nine, "E", random.Random(0)),))),
        lambda: project(references=10),
    )
    yield "1,000 experts", lambda: copies(1000, 20, 5), lambda: copies(1001, 20, 5)
    yield (
        "2,000,000 ratings",
        lambda: copies(100, 1000, 20),
        lambda: one_more(copies(100, 1000, 20), "alternatives", "More"),
    )
    yield "4,097 levels", lambda: project(levels=4097), lambda: project(levels=4098)
    yield "names of 200 characters", *(partial(dict, criteria=["x" * size], experts=["E"]) for size in (200, 201))
    yield "files of 50 MB", lambda: padded(50 * 1024**2), lambda: padded(50 * 1024**2 + 1)
    blanks = b'<row r="9"/>' * 1_000_000
    yield (
        "500 MB unpacked",
        *(
            partial(files.with_sheet_xml, lambda xml, n=n: xml.replace(b"</sheetData>", blanks * n + b"</sheetData>"))
            for n in (43, 44)
        ),
    )


def solve(content: object) -> tuple[float, float, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return command("solve", path, "--json")


def refused(what: str, content: object) -> None:
    took, peak, failure = solve(content)
    named = "limit" in failure or "must be" in failure
    report(what, f"{took:.1f} s, {peak:.0f} MB", "refused in 2 s, 500 MB", named and took < 2 and peak < 500)


def limits() -> None:
    report(
        "starting the command, which every figure below includes", "{:.1f} s, {:.0f} MB".format(*command("--version"))
    )
    for what, at_limit, past_limit in cases():
        took, peak, failure = solve(at_limit())
        report(f"{what}: at the limit", failure or f"{took:.1f} s, {peak:.0f} MB", "works", not failure)
        refused("  just past it", past_limit())
    refused("a form of 1,001 respondents", form(1001, 30))
    refused("a CSV of 3,000,000 alternatives", b"Site,Cost\n" + b"".join(b"S%d,1\n" % n for n in range(3_000_000)))
    refused(
        "a workbook of 200,000 alternatives", workbook(Data=[["Site", "Cost"], *([f"S{n}", 1] for n in range(200_000))])
    )


def level_memory() -> None:
    def resident() -> float:
        return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1024**2

    marks = []
    for number in range(1200):
        if number in (200, 700):
            marks.append(resident())
        weighpoint.solve(document_of(flat_project(20, 5, seed=number)))
    growth = resident() - marks[0]
    report(
        "memory after 0, 500 and 1,000 more projects",
        f"{marks[0]:.0f}, {marks[1]:.0f}, {resident():.0f} MB",
        "level",
        growth < 10,
    )


if __name__ == "__main__":
    level_memory()
    reading()
    other_layouts()
    limits()
