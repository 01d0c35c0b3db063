"""Runs the docs' `console` blocks and Python examples, checks their links, and holds their tables against the code."""

import doctest
import re
import shlex
import shutil
from collections import Counter

import pytest
import yaml

import weighpoint
from solver.files.formats import schema
from solver.files.layouts import layouts
from tests.servers import ROOT, Server
from weighpoint import cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block for page in PAGES for block in re.findall(f"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.mark.slow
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


def anchors_of(page):
    headings = re.findall("^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            yield page.parent / path if path else page, anchor


def test_links_lead_to_a_page_and_a_heading_on_it():
    assert len(list(links())) > 50
    assert [target for target, _ in links() if not target.exists()] == []
    assert [(target.name, anchor) for target, anchor in links() if anchor and anchor not in anchors_of(target)] == []


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def first_cells(*names):
    text = "".join((ROOT / "docs" / name).read_text("utf-8") for name in names)
    return re.findall(r"^\| (.*?) \| ", text, re.MULTILINE)


def test_every_option_is_in_a_table(capsys):
    offered = set()
    for command in ("", "serve", "worker", "solve", "screen", "weights", "references", "backup", "restore"):
        with pytest.raises(SystemExit):
            cli.main([*command.split(), "--help"])
        offered.update(re.findall(r"(?:^  |, )(--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    documented = Counter(re.findall("`(--[a-z-]+)", " ".join(first_cells("commands.md", "tables.md"))))
    assert set(documented) == offered - {"--help"}
    assert [option for option, rows in documented.items() if rows > 1] == ["--column"]  # it has two forms


def test_every_layout_is_in_the_table():
    documented = re.findall("`([a-z][a-z-]+)`", " ".join(first_cells("tables.md")))
    assert sorted(documented) == sorted(key for key, layout in layouts().items() if layout.template)


def test_every_key_of_the_project_file_is_on_its_page():
    keys = {key for entry in schema.Entry.__subclasses__() for key in entry.model_fields}
    documented = re.findall(r"`([a-z_]+)(?:\[\])?`", (ROOT / "docs" / "project-file.md").read_text("utf-8"))
    assert len(keys) > 60 and keys - set(documented) == set()


def test_the_citation_file_is_of_this_version_and_credits_the_method():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == weighpoint.__version__
    assert [author["family-names"] for author in citation["references"][0]["authors"]] == ["Sharma", "Kumar"]


def test_every_setting_is_in_the_table():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "weighpoint").glob("*.py"))
    used = set(re.findall(r"WEIGHPOINT_[A-Z_]+|DATABASE_URL", source + (ROOT / "docker-compose.yml").read_text()))
    assert used == set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs" / "server.md").read_text("utf-8"), re.MULTILINE))
