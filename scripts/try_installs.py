"""Installs a wheel, and then the last commit by its git URL, and takes each from an upload to the workbook and a paper.

Each gets a new virtual environment outside the checkout, with the newest versions that `pyproject.toml` allows.
"""

import io
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from docx import Document
from openpyxl import load_workbook

from benchmarks.visitors import Analyst, Visitor
from solver.examples import example_path
from tests.servers import ROOT, Server


def require(holds: object, what: str) -> None:
    if not holds:
        raise SystemExit(f"Failed: {what}.")


def built_wheel(folder: Path) -> str:
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    return str(next(folder.glob("*.whl")))


def installed(source: str, folder: Path) -> Path:
    """The new environment's Python."""
    venv.create(folder, with_pip=True)
    python = folder / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", source], cwd=folder, check=True)
    return python


def use(server: Server) -> None:
    analyst = Analyst(server)
    project = analyst.confirm(*analyst.preview("suppliers.json", example_path("suppliers").read_bytes()))
    require("leads with a score of" in analyst.view(f"{project}results/"), "the results page")
    workbook = load_workbook(io.BytesIO(analyst.open(f"{project}results/workbook.xlsx").body))
    require({"Summary", "Ranking", "Panel"} <= set(workbook.sheetnames), "the workbook")
    analyst.open("/static/weighpoint.css")
    paper = Document(io.BytesIO(analyst.open(f"{project}results/report.docx").body))
    require(paper.tables and paper.inline_shapes, "the Word report, with its tables and charts")
    require("A first project" in analyst.open("/help/").text, "the manual's contents")
    require("<img" in analyst.view("/help/asking-a-panel/"), "a page of the manual, with its pictures")
    require(not analyst.failures, f"requests were answered with {analyst.failures}")
    welcome = Visitor(server.port).send(f"{analyst.links(project)[0]}welcome/", **{"Accept-Language": "es"})
    require("Parte I" in welcome.text, "the Spanish welcome page")


def main(scratch: Path) -> None:
    for name, source in (("wheel", built_wheel(scratch)), ("git-url", f"git+{ROOT.as_uri()}")):
        python = installed(source, scratch / name)
        with Server(scratch / f"{name}-data", database_url="", checkout="", python=python) as server:
            use(server.start())
        print(f"{name}: installed, and served a project from its upload to the workbook and a paper.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
