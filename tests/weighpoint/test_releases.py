"""What each release stored opens whole, through real processes."""

import json
import re
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest

from solver.files.reading import read_file, read_path
from solver.robustness.simulation import simulate
from solver.solve import solve
from tests.servers import ROOT, Server, get

pytestmark = [pytest.mark.slow, pytest.mark.database]

RELEASES = sorted((ROOT / "tests" / "data").glob("release-*"))
AS_SHOWN_THEN = {
    "release-1": "Supplier D leads with a score of 0.3425",
    "release-2": "Station yard leads with a score of 0.3825",
    "release-3": "Hazel leads with a score of 85.1 out of 100",
}
PROJECT_FILES = ("project.json", "workshop.json")  # in the order of the database; the second is from format 3 on
EXPORT = """
from elicitation.models import Comparison, Project
from elicitation.store.loading import load
from elicitation.store.rounds import with_rounds
from solver.files.formats.project_json import write_json
from solver.files.reading import read_file
everything = [load(row) for row in Project.objects.order_by("pk")]
stored = everything[0]
assert read_file(open({book!r}, "rb").read(), "q.xlsx", stored.project, identity=stored.identity).understood
assert not Comparison.objects.filter(part=3, criterion__compared=False, figures={{}}).exists()
for stored in everything:
    print(write_json(with_rounds(stored)), end="\\f")
"""


def tables(backup):
    with zipfile.ZipFile(backup) as archive:
        return {
            name: list(map(json.loads, archive.read(name).splitlines()))
            for name in archive.namelist()
            if name.endswith("l")
        }


def project_files(release):
    return [release / name for name in PROJECT_FILES if (release / name).exists()]


def check_holds(server, release):
    rows = tables(release / "backup.zip")
    exported = server.command(
        "manage", "shell", "-v", "0", "-c", EXPORT.format(book=str(release / "questionnaire.xlsx"))
    )
    for written, path in zip(exported.stdout.split("\f")[:-1], project_files(release), strict=True):
        assert read_file(written.encode(), "exported.json").project == read_path(path).project
    assert "Thank you" in get(f"{server.url}/q/{rows['elicitation.expert.jsonl'][0]['token']}/")[1]
    (shared,) = [row for row in rows["elicitation.snapshot.jsonl"] if row["shared"]]
    assert AS_SHOWN_THEN[release.name] in get(f"{server.url}/shared/{shared['token']}/?work=")[1]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_database_opens_and_moves_by_backup_while_it_is_served(release, tmp_path):
    with Server(tmp_path / "old", database_url="") as old, Server(tmp_path / "new") as new:
        shutil.copy(release / "weighpoint.sqlite3", old.folder)
        check_holds(old.start(), release)
        assert (
            f"2 accounts and {len(project_files(release))} project"
            in old.command("backup", tmp_path / "one.zip").stdout
        )
        assert new.command("restore", tmp_path / "one.zip").returncode == 0
        new.command("backup", tmp_path / "two.zip")
        assert tables(tmp_path / "two.zip") == tables(tmp_path / "one.zip")
        add = "from django.contrib.auth.models import User; print(User.objects.create_user('next').pk)"
        assert new.command("manage", "shell", "-v", "0", "-c", add).stdout.strip() == "3"
        with closing(sqlite3.connect(old.folder / "weighpoint.sqlite3")) as database:
            assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_backup_restores_but_never_overwrites_unasked_or_in_part(release, tmp_path):
    with zipfile.ZipFile(release / "backup.zip") as whole, zipfile.ZipFile(tmp_path / "cut.zip", "w") as cut:
        for name in whole.namelist()[:-3]:
            cut.writestr(name, whole.read(name))
    with Server(tmp_path / "data") as server:
        assert server.command("restore", release / "backup.zip").returncode == 0
        assert "Add --overwrite" in server.command("restore", release / "backup.zip").stderr
        assert server.command("restore", release / "backup.zip", "--overwrite").returncode == 0
        assert "Nothing was changed" in server.command("restore", tmp_path / "cut.zip", "--overwrite").stderr
        check_holds(server.start(), release)


def schema_of(path):
    """Each table's columns, its foreign keys, and the columns and the uniqueness of each of its indexes."""
    with closing(sqlite3.connect(path)) as database:

        def rows(pragma, name):
            return database.execute(f"SELECT * FROM pragma_{pragma}(?)", [name]).fetchall()

        schema = {}
        for table, sql in database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'").fetchall():
            columns = {column[1:] for column in rows("table_info", table)}
            keys = {key[2:5] for key in rows("foreign_key_list", table)}
            indexes = set()
            for _, index, is_unique, _, is_partial in rows("index_list", table):
                indexes.add((tuple(entry[2] for entry in rows("index_info", index)), is_unique, is_partial))
            schema[table] = columns, keys, indexes, sorted(re.findall(r'CONSTRAINT "(\w+)"', sql))
        return schema


def test_a_new_database_and_one_that_is_upgraded_step_by_step_have_the_same_schema(tmp_path):
    old, new = Server(tmp_path / "old", database_url=""), Server(tmp_path / "new", database_url="")
    shutil.copy(RELEASES[0] / "weighpoint.sqlite3", old.folder)
    assert "0027_screening_and_rooms" in old.command("manage", "migrate").stdout
    assert "0027_screening_and_rooms" not in new.command("manage", "migrate").stdout
    assert schema_of(old.folder / "weighpoint.sqlite3") == schema_of(new.folder / "weighpoint.sqlite3")


def project_of(release, name="project"):
    project = read_path(release / f"{name}.json").project
    assert read_path(release / f"{name}.xlsx").project == project
    return project


def test_project_files_of_format_1_open_whole():
    late = project_of(RELEASES[0]).experts[-1]
    assert late.ratings == {"Durability": {"Supplier A": (6.5, 7.5, 8.5)}}
    assert late.drafts == {"Durability": {"Supplier B": ("9", "3", "")}}
    assert late.importance[None].first.pairs["Cost", "Quality"] == 7
    assert late.importance[None].reason == "Kept on purpose"


def test_project_files_of_format_2_open_whole():
    project = project_of(RELEASES[1])
    assert (project.short, project.pooling, project.wording.better) == (True, "geometric", "more suitable")
    assert (project.round_number, len(project.rounds[0].project.experts)) == (2, 7)
    assert [criterion.weight for criterion in project.criteria] == [4, 3, 2, 1]
    assert project.criterion["Building"].compared
    assert project.alternatives[1].facts == {"Cost": 90, "Zone": "Edge"}
    assert (project.choice.count, project.choice.totals[0].at_most, project.choice.exclude) == (2, 200, ("Hill farm",))
    doctor, nurse = project.experts[3:5]
    assert (doctor.language, doctor.brought_back, doctor.judges) == ("es", ("Riverside",), ("Access", "Staffing"))
    assert nurse.cannot_judge == {"Staffing": ("Hill farm",)}
    assert nurse.profile["Years in your profession"] == 9 and nurse.consented.day == 6


def test_an_evaluation_of_format_3_opens_whole():
    project = project_of(RELEASES[2])
    price, method = project.criteria[:2]
    assert (project.kind, project.scoring, project.is_locked, price.worth) == ("bids", "scale", True, "ratio")
    assert (method.pass_mark, method.agreed["Hazel"], len(project.described_scores)) == (4, (9, 9, 9), 3)
    assert project.alternatives[0].fails == {"Insurance": "The certificate covers only 1 million euros."}
    assert project.alternatives[-1].withdrawn == "The bidder wrote that it could not start in time."
    assert project.experts[0].reasons["Method"]["Birch"] == "The plan does not say how the work would be checked."
    assert project.report.recommendation == "Award the contract to Hazel."


def test_a_workshop_of_format_3_opens_whole():
    project = project_of(RELEASES[2], "workshop")
    first, second, third, _, last = project.experts
    assert (project.kind, project.pooling, project.screening_rule) == ("workshop", "bayesian", "range")
    assert [(entry.name, entry.verdict) for entry in project.candidates[:2]] == [
        ("Durability", "keep"),
        ("Colour", "drop"),
    ]
    assert (first.relevance, first.comments) == ({"Durability": 5, "Colour": 4}, {"Colour": "It is on every label"})
    assert [proposal.text for proposal in first.proposals] == ["Colour", "Sacks"]
    assert [(page.part, page.criterion) for page in second.left_out] == [(1, "Cost")]
    assert third.importance[None].missing == 1 and third.importance[None].last_complete.missing == 0
    assert last.erased and project.report.workshop_notes == "Lunch was late."


def test_the_chances_of_a_closed_round_stay_as_they_were_recorded():
    """A snapshot's chances are drawn again from a seed, so neither our code nor numpy's may change the draws."""
    chances = simulate(solve(project_of(RELEASES[1]).rounds[0].project))
    assert chances.first == pytest.approx([0.0, 0.0001, 0.9991, 0.0, 0.0008, 0.0, 0.0], abs=1e-9)
    assert chances.in_shortlist == pytest.approx([0.9671, 0.6263, 1.0, 0.0, 0.1939, 0.2127, 0.0], abs=1e-9)


def test_a_backup_is_restored_from_standard_input(tmp_path):
    with Server(tmp_path) as server:
        command = [sys.executable, "-m", "weighpoint", "restore", "-"]
        backup = (RELEASES[0] / "backup.zip").read_bytes()
        done = subprocess.run(command, input=backup, env=server.environment, capture_output=True)
        assert done.stdout.startswith(b"Restored"), done.stderr
