import html
import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from elicitation.results.pages import PAGES
from solver.errors import SolverError
from solver.method.options import Options
from solver.method.weights import WeightProblem
from solver.project.subsets import unanswered
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, figures_url, forget_results, text, url


@pytest.fixture
def solves(monkeypatch):
    calls, solve = [], WeightProblem.solve
    monkeypatch.setattr(WeightProblem, "solve", lambda problem: calls.append(problem) or solve(problem))
    return calls


@pytest.mark.slow
@pytest.mark.parametrize(
    "project",
    [
        flat_project(0, 1),
        flat_project(0, 3, 2),
        flat_project(1, 1),
        replace(flat_project(2, 2, 2), options=Options("crisp-ratio")),
    ],
    ids=["one criterion", "weights only", "one alternative", "ratio"],
)
def test_every_page_and_everything_it_links_to_opens(owner, stored, project):
    base = url("results", stored(project))
    waiting, seen = {f"{base}{slug}/?work=1" for slug in PAGES if slug and PAGES[slug].in_menu} | {base}, set()
    while waiting:
        seen.add(address := waiting.pop())
        response = owner.get(address, follow=True)
        assert response.status_code == 200, address
        if response["Content-Type"].startswith("text/html"):
            waiting |= (
                set(map(html.unescape, re.findall(f'(?:href|src)="({base}[^"]*)"', response.content.decode()))) - seen
            )
            waiting = {address for address in waiting if "download" not in address}
    assert any("charts/weights.svg" in address for address in seen)


def test_one_changed_answer_solves_only_its_own_comparison_even_in_another_process(owner, answered, solves):
    owner.get(url("results", answered), {"work": 1})
    assert len(solves) == 6
    solves.clear()
    Answering(answered).pair(None, "Labour and safety", "Infrastructure", 1)
    forget_results()
    assert "score of 0.3369" not in text(owner.get(url("results", answered)))
    assert len(solves) == 1


def test_a_chart_shows_its_own_pages_result_and_never_another_projects(owner, answered, panel):
    chart = html.unescape(re.search('<img src="(.*?)"', owner.get(figures_url(answered)).content.decode())[1])
    answered.items.filter(name="Vapi").update(name="Renamed")
    assert b"Vapi" in owner.get(chart).content
    assert b"Vapi" not in owner.get(chart.replace(url("results", answered), url("results", panel))).content
    assert "Renamed leads" in text(owner.get(url("results", answered)))


def test_a_solver_failure_shows_as_an_error(owner, answered, monkeypatch):
    def fail(problem):
        raise SolverError("The solver stopped without an optimum.")

    monkeypatch.setattr(WeightProblem, "solve", fail)
    assert "No result yet The solver stopped" in text(owner.get(url("results", answered)))


def test_a_score_traces_down_to_the_rating_the_references_and_the_answers(owner, answered):
    page = text(owner.get(url("results-page", answered, "alternative"), {"index": 15}))
    assert "29% of the way from Savli (76 → 0.0896) to Aslali (83 → 0.1257)" in page  # Morbi is rated 78


def test_a_decisive_answer_links_to_its_question(owner, answered):
    page = owner.get(url("results-page", answered, "certainty"), {"work": 1}).content.decode()
    address = re.search('href="([^"]*)"><bdi>Vapi over Naroda', page)[1]
    assert (
        '<tr class="marked"><td><bdi>Vapi</bdi></td><td><bdi>Naroda'
        in owner.get(html.unescape(address)).content.decode()
    )


def test_one_expert_and_hidden_names(owner, panel):
    assert "of Plant manager (1 of 5 experts)" in text(owner.get(url("results", panel), {"who": "expert:2"}))
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", panel), {"names": "hidden"}).content))
    cells = str([list(sheet.values) for sheet in book])
    assert "Expert 3" in cells and "Plant manager" not in cells


def test_a_snapshot_outlasts_edits_and_its_link_hides_names(owner, client, answered, solves):
    owner.post(url("snapshots", answered), {"name": "Board"})
    snapshot = answered.snapshots.get()
    assert client.get(f"/shared/{snapshot.token}/").status_code == 404
    owner.post(url("snapshot-act", answered, snapshot.pk), {"action": "share"})
    answered.items.filter(name="Vapi").delete()
    solves.clear()
    page = text(client.get(f"/shared/{snapshot.token}/"))
    assert "Vapi leads with a score of 0.3369" in page and "Commercial executive" not in page
    assert solves == []


def test_nothing_can_be_frozen_before_anyone_has_finished(owner, stored, warehouse):
    page = owner.post(url("snapshots", stored(unanswered(warehouse))), {"name": "Early"}, follow=True)
    assert "No expert has finished" in text(page)


def test_long_tables_come_in_pages(owner, stored):
    address = figures_url(stored(flat_project(120, 2)))
    assert "Rows 101 to 120 of 120" in text(owner.get(address, {"table-1": 3}))


def test_wide_tables_are_cut_into_parts_that_lose_no_column(owner, stored):
    page = owner.get(url("results-page", stored(flat_project(3, 20)), "priorities")).content.decode()
    assert "Scores split by criterion, part 3" in page
    assert re.findall('class="number"><bdi>Criterion ([0-9]+)', page) == [str(number) for number in range(1, 21)]


def test_deleting_a_snapshot_asks_first(owner, answered):
    owner.post(url("snapshots", answered), {"name": "Board"})
    address = url("snapshot-act", answered, answered.snapshots.get().pk)
    asked = owner.post(address, {"action": "delete"})
    assert "Delete the snapshot “Board”?" in text(asked) and answered.snapshots.exists()
    owner.post(address, {**dict(asked.context["fields"]), "confirmed": ""})
    assert not answered.snapshots.exists()


def choices_under_show(page):
    return {
        label: html.unescape(key)
        for key, label in re.findall(r'<option value="([^"]*)"[^>]*>([^<]*)', page.content.decode())
    }


def test_a_saved_show_link_stays_with_its_expert(owner, panel):
    first, second = panel.experts.all()[:2]
    saved = {"who": choices_under_show(owner.get(url("results", panel)))[second.name]}
    owner.post(url("expert-act", panel, first.pk), {"action": "remove", "confirmed": ""})
    assert f"Based on the answers of {second.name}" in text(owner.get(url("results", panel), saved))
    assert f"Based on the answers of {second.name}" in text(owner.get(url("results", panel), {"who": "expert:0"}))
    owner.post(url("expert-act", panel, second.pk), {"action": "remove", "confirmed": ""})
    assert "is no longer in the project" in text(owner.get(url("results", panel), saved))


def test_erasing_an_expert_moves_no_figure_of_their_group_in_a_snapshot(owner, panel):
    panel.experts.filter(pk__in=[expert.pk for expert in panel.experts.all()[:2]]).update(group="Pair")
    owner.post(url("snapshots", panel), {"name": "Frozen"})

    def scores():
        page = owner.get(url("snapshot", panel, panel.snapshots.get().pk), {"who": "group:Pair"})
        return re.findall(r"0\.\d{4}", text(page))

    before = scores()
    owner.post(url("expert-act", panel, panel.experts.first().pk), {"action": "erase", "confirmed": ""})
    assert before and scores() == before


def test_a_reason_is_shown_only_until_the_answers_are_mended(owner, answered):
    expert = Answering(answered)
    sound = expert.answers.importance[None].pairs["Transport", "Setup cost"]
    pages = [url("expert", answered, expert.expert.pk), url("results-page", answered, "comparison")]
    expert.pair(None, "Transport", "Setup cost", 6)
    expert.save(expert.page("importance"), "reason", ["I mean it"])
    assert all("I mean it" in text(owner.get(page)) for page in pages)
    expert.pair(None, "Transport", "Setup cost", sound)
    assert not any("I mean it" in text(owner.get(page)) for page in pages)


def test_right_to_left_names_keep_their_place_in_sentences(owner, answered):
    answered.items.filter(name="Vapi").update(name="فابي")
    answered.items.filter(name="Palsana").update(name="<بالسانا>")
    page = owner.get(url("results", answered)).content.decode()
    assert "<bdi>فابي</bdi> leads with a score of 0.3369, ahead of <bdi>&lt;بالسانا&gt;</bdi> at 0.2719" in page
    summary = load_workbook(io.BytesIO(owner.get(url("results-workbook", answered)).content))["Summary"]
    assert any(str(row[0]).startswith("\u200eفابي\u200e leads") for row in summary.values)


def test_a_snapshots_simulation_does_not_run_off_a_steep_line(owner, stored):
    ratings = {name: (likely - 10, likely, likely + 10) for name, likely in (("A", 81), ("B", 80), ("C", 40))}
    answers = Answers(("C", "B", "A"), "A", "C", {("A", "B"): 3, ("A", "C"): 8, ("B", "C"): 3})
    expert = Expert("Expert", ratings={"Light": ratings}, comparisons={"Light": answers})
    row = stored(
        Project(criteria=(Criterion("Light"),), alternatives=tuple(map(Alternative, "ABC")), experts=(expert,))
    )
    owner.post(url("snapshots", row), {"name": "Frozen"})
    page = owner.get(url("snapshot-page", row, row.snapshots.get().pk, "figures")).content.decode()
    _, low, high = re.findall(r">(\d+\.\d{4})<", page)[:3]  # the leader's score, and 90% of its draws
    assert (float(low), float(high)) == pytest.approx((0.20, 0.78), abs=0.01)
