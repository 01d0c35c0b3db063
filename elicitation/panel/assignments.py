"""Who answers what: the grid of experts by criteria, and changes to it. No answer is ever deleted here."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from elicitation import models
from elicitation.store.loading import with_answers, without_answers
from elicitation.store.stored_project import StoredProject
from solver.errors import InputError
from solver.files.cells.numbers import parse_id
from solver.project.messages import listed
from solver.scoring.usable_answers import usable_answers

WEIGHING = 0  # the column for Part I; every other column goes by its leaf's id
EVERYONE = "everyone"
ColumnIds = frozenset[int]  # an expert's part


@dataclass(frozen=True)
class AssignmentColumn:
    id: int
    title: str
    covered_by: int  # the experts in the results who are asked, and can judge it
    stand_in: str = ""  # what counts if there are none


@dataclass(frozen=True)
class AssignmentBox:
    column: AssignmentColumn
    ticked: bool
    note: str = ""


@dataclass(frozen=True)
class AssignmentRow:
    key: str
    title: str
    boxes: list[AssignmentBox]
    circles: tuple[str, ...] = ()  # the keys of the lines that stand for this one too
    is_expert: bool = False

    @property
    def was(self) -> str:
        return ",".join(str(box.column.id) for box in self.boxes if box.ticked)


def _group_key(group: str) -> str:
    return f"group-{group.encode().hex()}"


def _circles(expert: models.Expert) -> tuple[str, ...]:
    return (EVERYONE, _group_key(expert.group)) if expert.group else (EVERYONE,)


class Assignments:
    def __init__(self, lists: StoredProject, experts: Sequence[models.Expert]) -> None:
        self.lists, self.experts = lists, experts
        self.leaves = {lists.criterion_ids[leaf.name]: leaf for leaf in lists.project.rated_leaves}
        self.parts = {expert.pk: self._part_of(expert) for expert in experts}
        self.columns = self._columns()

    def _part_of(self, row: models.Expert) -> ColumnIds:
        project, expert = self.lists.project, without_answers(self.lists, row)
        part = {pk for pk, leaf in self.leaves.items() if project.is_assigned(expert, leaf)}
        if project.asked_groups(expert):
            part.add(WEIGHING)
        return frozenset(part)

    def _columns(self) -> list[AssignmentColumn]:
        project, columns = self.lists.project, []
        if project.compared_groups:
            is_typed = all(project.typed_weights(parent) for parent in project.compared_groups)
            stand_in = "Typed weights" if is_typed else ""
            columns.append(AssignmentColumn(WEIGHING, "Weighs the criteria", self._covering(WEIGHING), stand_in))
        for leaf in project.judged_leaves:
            pk, stand_in = self.lists.criterion_ids[leaf.name], "Measured values" if leaf.measured else ""
            columns.append(AssignmentColumn(pk, leaf.name, self._covering(pk), stand_in))
        return columns

    def _covering(self, column: int) -> int:
        asked = [expert for expert in self.experts if expert.included and column in self.parts[expert.pk]]
        present = [expert for expert in asked if not expert.erased]
        able = sum(expert.cannot_judge.get(str(column)) != "all" for expert in present)
        return able + sum(column in answered for answered in self._answered_by_the_erased)

    @cached_property
    def _answered_by_the_erased(self) -> list[ColumnIds]:
        """What the erased experts have answered.

        Someone who has been erased covers only what they had answered by then.
        """
        erased = [expert for expert in self.experts if expert.erased and expert.included]
        if not erased:
            return []
        project, parts = with_answers(self.lists, erased).project, []
        for expert in project.experts:
            usable = usable_answers(project, expert)
            part = {self.lists.criterion_ids[leaf] for leaf in (*usable.comparisons, *usable.rated)}
            if usable.importance:
                part.add(WEIGHING)
            parts.append(frozenset(part))
        return parts

    @property
    def uncovered(self) -> list[str]:
        """What nobody is asked, in words that follow “Nobody”."""
        gaps = [column for column in self.columns if not column.covered_by and not column.stand_in]
        phrases = []
        if any(column.id == WEIGHING for column in gaps):
            phrases.append("weighs the criteria")
        if leaves := [column.title for column in gaps if column.id != WEIGHING]:
            phrases.append(f"scores {listed(leaves)}")
        return phrases

    def lines(self, shown: Iterable[models.Expert]) -> list[AssignmentRow]:
        """The rows of the grid. Each group's line comes before its members'."""
        lines = [self._line_of_several(EVERYONE, "Everyone", ())] if len(self.experts) > 1 else []
        group = ""
        for expert in shown:
            if expert.group and expert.group != group:
                lines.append(self._line_of_several(_group_key(expert.group), f"Group: {expert.group}", (EVERYONE,)))
            group = expert.group
            boxes = [self._box(expert, column) for column in self.columns]
            title = expert.name if expert.included else f"{expert.name} (left out)"
            lines.append(AssignmentRow(f"expert-{expert.pk}", title, boxes, _circles(expert), is_expert=True))
        return lines

    def _box(self, expert: models.Expert, column: AssignmentColumn) -> AssignmentBox:
        unjudged = expert.cannot_judge.get(str(column.id))
        note = ""
        if unjudged:
            note = "can't judge" if unjudged == "all" else f"can't judge {len(unjudged)}"
        return AssignmentBox(column, column.id in self.parts[expert.pk], note)

    def _line_of_several(self, key: str, title: str, circles: tuple[str, ...]) -> AssignmentRow:
        members = [expert for expert in self.experts if key in _circles(expert)]
        boxes = [AssignmentBox(column, all(column.id in self.parts[e.pk] for e in members)) for column in self.columns]
        return AssignmentRow(key, title, boxes, circles)

    def wanted(self, posted: Mapping[str, str]) -> dict[int, ColumnIds]:
        """Each expert's part after the boxes that were changed. A narrower line overrules a wider one.

        Where the page's script has already carried a group's ticks to its members, their own lines say it all.
        """
        parts = {}
        for expert in self.experts:
            own = f"expert-{expert.pk}"
            is_carried = "carried" in posted and f"was.{own}" in posted
            part = set(self.parts[expert.pk])
            for key in (own,) if is_carried else (*_circles(expert), own):
                if f"was.{key}" in posted:
                    was = {parse_id(text) for text in posted[f"was.{key}"].split(",") if text}
                    now = {column.id for column in self.columns if f"{key}.{column.id}" in posted}
                    part = (part | (now - was)) - (was - now)
            parts[expert.pk] = frozenset(part)
        return parts

    def save(self, wanted: Mapping[int, ColumnIds]) -> list[models.Expert]:
        """Saves the grid, and returns the experts whose part has changed."""
        changed = [expert for expert in self.experts if wanted[expert.pk] != self.parts[expert.pk]]
        shown = {column.id for column in self.columns}
        if idle := [expert.name for expert in changed if not wanted[expert.pk] & shown]:
            raise InputError(
                f"{listed(idle)} would have nothing to answer. Tick at least one box for everyone, "
                "or leave them out of the results on their own page."
            )
        for expert in changed:
            if self.lists.project.compared_groups:
                expert.weighs = WEIGHING in wanted[expert.pk]
            if self.leaves:
                expert.judges = self._judges(wanted[expert.pk])
        models.Expert.objects.bulk_update(changed, ["weighs", "judges"], batch_size=200)
        return changed

    def _judges(self, part: ColumnIds) -> list[int] | None:
        """The criteria to store as an expert's part.

        Whoever has all of a family of criteria gets those that are added to it later.
        """
        project, ids = self.lists.project, self.lists.criterion_ids

        def has_all(name: str) -> bool:
            return all(map(has_all, project.groups[name])) if name in project.groups else ids[name] in part

        if all(map(has_all, project.groups[None])):
            return None
        whole_ones = [criterion for criterion in project.criteria if has_all(criterion.name)]
        return [ids[c.name] for c in whole_ones if c.parent is None or not has_all(c.parent)]


def copy_group_assignment(newcomer: models.Expert, known: Sequence[models.Expert]) -> None:
    """Gives a new expert their group's part, if all its members have the same one."""
    members = [expert for expert in known if newcomer.group and expert.group == newcomer.group]
    if members and all((e.weighs, e.judges) == (members[0].weighs, members[0].judges) for e in members):
        newcomer.weighs, newcomer.judges = members[0].weighs, members[0].judges
