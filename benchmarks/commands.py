"""The command against its floors, and at ten times the size: `python -m benchmarks.commands`."""

import io
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from openpyxl import Workbook, load_workbook

from benchmarks.measuring import command, medians, report, timed
from solver.files.formats.project_json import write_json
from tests.builders import flat_project
from tests.servers import ROOT

LIBRARIES = "import numpy, highspy, pyomo.core, pyomo.repn, pydantic.main, openpyxl"
SIZES = {(30, 20, 200): (30, 20, 2_000), (500, 20, 5): (1_000, 20, 25)}  # 1,000 experts is the limit


def python(*words: str) -> None:
    subprocess.run([sys.executable, *words], cwd=ROOT, stdout=subprocess.DEVNULL, check=True)


def start() -> None:
    own, floor = medians(partial(python, "-m", "weighpoint", "--version"), partial(python, "-c", LIBRARIES))
    figures = f"{own:.2f} s, {own / floor:.2f}× {floor:.2f} s"
    report("the command's start, against importing its libraries", figures, "at most 1.3×", own <= 1.3 * floor)


def bare_openpyxl(path: Path) -> float:
    """Seconds to write the same values, with no styles."""
    sheets = [list(sheet.values) for sheet in load_workbook(path, read_only=True)]

    def write() -> None:
        book = Workbook(write_only=True)
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(io.BytesIO())

    return timed(write)


def with_a_workbook(folder: Path, size: tuple[int, int, int]) -> tuple[float, float]:
    """Seconds and MB for the whole command."""
    experts, criteria, alternatives = size
    (folder / "project.json").write_text(write_json(flat_project(alternatives, criteria, experts)))
    seconds, peak, failure = command("solve", folder / "project.json", "--xlsx", folder / "results.xlsx")
    assert not failure, failure
    return seconds, peak


def workbooks(folder: Path) -> None:
    for size, tenfold in SIZES.items():
        seconds, peak = with_a_workbook(folder, size)
        floor = bare_openpyxl(folder / "results.xlsx")
        figures = f"{seconds:.1f} s, {peak:.0f} MB, {seconds / floor:.2f}× {floor:.1f} s"
        report(f"solve --xlsx, {size}, against bare openpyxl", figures, "at most 1.5×", seconds <= 1.5 * floor)
        longer, higher = with_a_workbook(folder, tenfold)
        figures = f"{longer / seconds:.1f}× the time, {higher / peak:.1f}× the memory"
        report(f"  {tenfold}", figures, "at most 10×", longer <= 10 * seconds and higher <= 10 * peak)


if __name__ == "__main__":
    start()
    with tempfile.TemporaryDirectory() as scratch:
        workbooks(Path(scratch))
