"""Runs the docs' `console` blocks and Python examples, and checks their links."""

import doctest
import re
import shlex
import shutil

import pytest

import weighpoint
from tests.servers import ROOT, Server

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block for page in PAGES for block in re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.split()[2])
def test_commands_print_what_the_docs_show(block, tmp_path):
    shutil.copytree(ROOT / "solver" / "examples", tmp_path / "solver" / "examples")
    shutil.copy(ROOT / "tests" / "data" / "release-1" / "weighpoint.sqlite3", tmp_path)
    (tmp_path / "panel.csv").write_text(blocks("csv")[0])
    (tmp_path / "project.json").write_text(blocks("json")[0])
    for command, shown in re.findall(r"^\$ weighpoint (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
        done = Server(tmp_path, database_url="").command(*shlex.split(command))
        assert done.returncode == 0, done.stderr
        assert all(line in done.stdout for line in shown.splitlines() if line != "…"), done.stdout


@pytest.mark.parametrize("block", blocks("pycon"), ids=lambda block: block.split()[1])
def test_python_examples(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(block, {"weighpoint": weighpoint}, "docs", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_links_lead_somewhere():
    links = [(page, target) for page in PAGES for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links and [target for page, target in links if not (page.parent / target).exists()] == []


def test_every_setting_is_in_the_table():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "weighpoint").glob("*.py"))
    used = set(re.findall(r"WEIGHPOINT_[A-Z_]+|DATABASE_URL", source + (ROOT / "docker-compose.yml").read_text()))
    assert used == set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs" / "server.md").read_text("utf-8"), re.MULTILINE))
