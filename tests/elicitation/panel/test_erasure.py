"""After an erasure the name is nowhere, and nothing untrue is said about what is left."""

import io
import re
import zipfile
from dataclasses import replace
from importlib import import_module

import pytest
from django.apps import apps
from django.test import Client

from elicitation.models import Project
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.value import Expert
from tests.builders import flat_project
from tests.elicitation.helpers import figures_url, text, url, value

pytestmark = pytest.mark.database

NAME = "Treasurer"


def study():
    project = flat_project(4, 2, experts=3)
    first, second, third = project.experts
    second = replace(second, name=NAME, group="Finance", weight=9, profile={"Role": "Buyer"})
    role = OwnQuestion("Role", QuestionKind.CHOICE, ("Buyer", "Seller"))
    experts = (replace(first, group="Finance"), second, third)
    return replace(project, every_answer=True, questions=(role,), experts=experts)


def erase(owner, row, name=NAME, **fields):
    address = url("expert-act", row, row.experts.get(name=name).pk)
    return owner.post(address, {"action": "erase", **(fields or {"confirmed": ""})}, follow=True)


def everything_in(response):
    if not response.content.startswith(b"PK"):
        return response.content.decode()
    with zipfile.ZipFile(io.BytesIO(response.content)) as book:
        return "".join(book.read(name).decode() for name in book.namelist())


FIGURES = "figures/"  # a page with charts, which name the version


def version_of(page):
    return re.search(r"version=(\w+)", page.content.decode())[1]


@pytest.mark.parametrize("path", ["", "panel/", "workbook.xlsx"])
def test_no_old_version_of_a_page_or_a_workbook_shows_an_erased_name(owner, stored, path):
    row = stored(study())
    owner.post(url("snapshots", row), {"name": "Frozen"})
    row.snapshots.update(shared=True, shows_names=True)
    visits = [(Client(), f"/shared/{row.snapshots.get().token}/"), (owner, url("results", row))]
    old = [(client, f"{base}{path}?version={version_of(client.get(base + FIGURES))}") for client, base in visits]
    assert all(NAME in everything_in(client.get(address)) for client, address in old)
    erase(owner, row)
    for client, address in old:
        shown = everything_in(client.get(address))
        assert NAME not in shown and "Erased expert" in shown


def test_no_old_version_of_a_chart_shows_an_erased_name(owner, stored):
    row = stored(study())
    who = {"who": f"expert:{row.experts.get(name=NAME).lasting_key}"}
    query = {**who, "version": version_of(owner.get(figures_url(row), who))}
    assert NAME in everything_in(owner.get(url("results-chart", row, "weights", "svg"), query))
    erase(owner, row)
    assert "Erased expert" in everything_in(owner.get(url("results-chart", row, "weights", "svg"), query))


def test_no_old_version_shows_names_once_a_link_hides_them(owner, stored, client):
    row = stored(study())
    owner.post(url("snapshots", row), {"name": "Frozen"})
    act, link = url("snapshot-act", row, row.snapshots.get().pk), f"/shared/{row.snapshots.get().token}/"
    owner.post(act, {"action": "share", "names": "on"})
    version = version_of(client.get(link + FIGURES))
    owner.post(act, {"action": "share"})
    assert NAME not in text(client.get(link, {"version": version}))


def test_copies_and_other_projects_with_the_person_are_named(owner, sign_in, stored):
    row, colleague = stored(study()), sign_in("colleague")
    row.memberships.create(user=colleague.user, can_edit=True)
    colleague.post(url("copy", row))
    owner.post(url("copy", row))
    stored(replace(study(), title="Last year"))
    stored(replace(flat_project(), title="Unrelated"))
    named = "a copy that belongs to colleague, “Copy of Made-up project” and “Last year”."
    assert named in text(erase(owner, row, ask=1)) and named in text(erase(owner, row))


def test_a_closed_round_keeps_its_result_for_the_group(owner, stored):
    row = stored(study())
    owner.post(url("rounds", row), {"close": 1, "confirmed": ""})
    owner.post(url("rounds", row), {"open": ""})

    def scores_on(address):
        return re.findall(r"0\.\d{4}", text(owner.get(address, {"who": "group:Finance"})))

    first, second, *_ = scores_on(url("snapshot", row, row.snapshots.get().pk))
    erase(owner, row)
    assert first not in scores_on(url("results", row))
    assert {first, second} <= set(scores_on(url("results-page", row, "rounds")))


def test_the_confirmation_says_which_narrowed_results_move(owner, stored):
    row = stored(study())
    owner.post(url("snapshots", row), {"name": "Frozen"})
    row.experts.update(profile={})
    asked = text(erase(owner, row, ask=1))
    assert "today's results for that group can change" in asked
    assert "narrowed to “Role: Buyer” lose them, in snapshots and closed rounds too" in asked


def test_a_snapshots_figures_stand_with_names_hidden_and_after_an_erasure(owner, stored):
    row = stored(study())
    owner.post(url("snapshots", row), {"name": "Frozen"})

    def figures(**query):
        page = owner.get(url("snapshot", row, row.snapshots.get().pk), query).content.decode()
        return re.findall('<td class="number">(.*?)<', page)

    before, hidden = figures(), figures(names="hidden")
    erase(owner, row)
    assert any("%" in figure for figure in before) and figures() == hidden == before


def test_an_erased_expert_is_not_awaited_and_covers_only_what_they_answered(owner, stored):
    project = flat_project(4, 2)
    first = replace(project.experts[0], judges=("Criterion 1",))
    row = stored(replace(project, every_answer=True, experts=(first, Expert(NAME))))
    assert "yet to finish" in text(owner.get(url("results", row)))
    erase(owner, row)
    erase(owner, row, first.name)
    assert "yet to finish" not in text(owner.get(url("results", row)))
    assert "Nobody is asked" in text(owner.get(url("results-page", row, "ask-next")))
    assert re.findall(r"Nobody (.*?)\.", text(owner.get(url("project", row)))) == ["scores Criterion 2"]


def test_an_erased_expert_stays_so_in_files_and_copies(owner, stored):
    row = stored(study())
    erase(owner, row)
    project = value(row)
    for data in (write_json(project).encode(), write_project_workbook(project)):
        assert [expert.erased for expert in read_file(data, "project").project.experts] == [False, True, False]
    owner.post(url("copy", row))
    assert [expert.revoked for expert in Project.objects.last().experts.all()] == [False, True, False]


def test_those_whom_an_earlier_release_erased_are_recognised(stored):
    row = stored(study())
    row.experts.filter(name=NAME).update(name="Erased expert 7", revoked=True)
    row.experts.filter(name="Expert 3").update(revoked=True)
    import_module("elicitation.migrations.0018_mark_the_erased").mark_the_erased(apps, None)
    assert [expert.erased for expert in row.experts.all()] == [False, True, False]
