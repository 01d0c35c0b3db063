from dataclasses import replace

import pytest

from solver.project.subsets import unanswered
from tests.elicitation.helpers import form_fields, item, text, url, value


@pytest.fixture
def fresh(stored, suppliers):
    return stored(unanswered(suppliers))


def change(owner, row, ticks, page=None, **more):
    """`ticks` is {(a line's title, a criterion or None for weighing): whether it is ticked}."""
    page = page or owner.get(url("parts", row))
    keys = {line.title: line.key for line, _ in page.context["lines"]}
    fields = form_fields(page)
    for (title, criterion), ticked in ticks.items():
        name = f"{keys[title]}.{item(row, criterion) if criterion else 0}"
        fields.pop(name, None)
        if ticked:
            fields[name] = "on"
    return owner.post(url("parts", row), fields | more, follow=True)


def parts(row):
    return {expert.name: (expert.weighs, expert.judges) for expert in value(row).experts}


def test_a_group_gets_its_part_at_once_and_one_member_can_differ(owner, fresh):
    change(owner, fresh, {("Group: Purchasing", None): False, ("Category buyer", "Flexibility"): False})
    found = parts(fresh)
    assert found["Head of purchasing"] == (False, None)
    assert found["Plant manager"] == (True, None)
    project = value(fresh)
    buyer = next(expert for expert in project.experts if expert.name == "Category buyer")
    assert {leaf.name for leaf in project.leaves} - {leaf.name for leaf in project.asked_leaves(buyer)} == {
        "Flexibility"
    }
    assert not buyer.weighs


def test_a_whole_family_is_stored_by_its_parent_so_a_later_sub_criterion_follows(owner, fresh):
    project = value(fresh)
    parent = project.criterion["Durability"].parent
    others = [leaf.name for leaf in project.leaves if leaf.parent != parent]
    change(owner, fresh, {("Plant manager", name): False for name in others})
    assert parts(fresh)["Plant manager"] == (True, (parent,))


def test_what_nobody_covers_is_marked_here_and_on_the_dashboard(owner, fresh):
    assert "Nobody" not in text(owner.get(url("parts", fresh)))
    page = change(owner, fresh, {("Everyone", None): False, ("Everyone", "Durability"): False})
    for shown in (text(page), text(owner.get(url("project", fresh)))):
        assert "Nobody weighs the criteria" in shown and "Nobody scores Durability" in shown


def test_a_part_that_names_nothing_is_refused_by_name_and_the_ticks_stay(owner, fresh):
    columns = [None, *(leaf.name for leaf in value(fresh).leaves)]
    before = parts(fresh)
    page = change(owner, fresh, {("Plant manager", name): False for name in columns})
    assert "Plant manager would have nothing to answer" in text(page)
    assert parts(fresh) == before
    line = next(line for line, _ in page.context["lines"] if line.title == "Plant manager")
    assert not any(box.ticked for box in line.boxes)


def test_a_change_says_first_what_stops_counting_and_deletes_nothing(owner, panel):
    before, taken = value(panel), {("Plant manager", "Durability"): False, ("Plant manager", None): False}
    assert "Plant manager: 23 answers will no longer apply" in text(change(owner, panel, taken))
    assert value(panel) == before
    change(owner, panel, taken, confirmed="")
    assert parts(panel)["Plant manager"][0] is False
    change(owner, panel, dict.fromkeys(taken, True), confirmed="")
    assert value(panel) == before


def test_a_stale_page_does_not_undo_another_change(owner, fresh):
    stale = owner.get(url("parts", fresh))
    change(owner, fresh, {("Plant manager", None): False})
    change(owner, fresh, {("Category buyer", None): False}, stale)
    assert {name for name, (weighs, _) in parts(fresh).items() if not weighs} == {"Plant manager", "Category buyer"}


def test_a_newcomer_to_a_group_gets_the_groups_part(owner, fresh):
    change(owner, fresh, {("Group: Purchasing", None): False})
    owner.post(url("project", fresh), {"lines": "Second buyer; Purchasing\nGuest"})
    assert (parts(fresh)["Second buyer"], parts(fresh)["Guest"]) == ((False, None), (True, None))


def test_a_group_spans_the_pages_of_a_large_panel(owner, stored, suppliers):
    blank = unanswered(suppliers)
    row = stored(replace(blank, experts=tuple(replace(blank.experts[0], name=f"E{n}") for n in range(45))))
    change(owner, row, {("Group: Purchasing", None): False})
    assert set(parts(row).values()) == {(False, None)}


def test_a_measured_criterion_needs_nobody_to_score_it(owner, panel):
    panel.experts.update(judges=[])
    for route in ("project", "parts"):
        unscored = text(owner.get(url(route, panel))).partition("Nobody scores")[2].partition(".")[0]
        assert "Durability" in unscored and "Unit price" not in unscored
