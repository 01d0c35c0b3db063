"""Which comparison is of the main criteria, and under which criterion each of the others belongs."""

from collections.abc import Sequence

from solver.files.guessing.table import Known
from solver.files.guessing.vocabulary import bare
from solver.files.plans.plan import Part
from solver.files.plans.questions import Question, option
from solver.names import fold, listed

TOP = ""


def parents_of(parts: Sequence[Part], known: Known) -> tuple[list[str], list[Question]]:
    """A parent for each part, by its title or its codes. What had to be assumed is a question."""
    found = [_parent(part, [other for other in parts if other is not part], known) for part in parts]
    unplaced = [number for number, parent in enumerate(found) if parent is None]
    placed = {fold(parent) for parent in found if parent}
    for number in unplaced:
        if len(parts) == 1 or placed & set(map(fold, parts[number].criteria)):
            found[number] = TOP
    unplaced = [number for number, parent in enumerate(found) if parent is None]
    if not unplaced:
        return [parent or TOP for parent in found], []
    if TOP not in found and len(parts[unplaced[0]].criteria) == len(parts) - 1:
        found[unplaced.pop(0)] = TOP
    free = []
    if TOP in found:
        free = [name for name in parts[found.index(TOP)].criteria if fold(name) not in placed]
    for turn, number in enumerate(unplaced):
        found[number] = free[turn] if len(free) == len(unplaced) else parts[number].title
    assumed = {parts[number].title: found[number] or TOP for number in unplaced}
    return [parent or TOP for parent in found], [_question(assumed)]


def _parent(part: Part, others: Sequence[Part], known: Known) -> str | None:
    if fold(part.title) in known.parents:
        return known.parents[fold(part.title)]
    for name in part.criteria:
        if criterion := known.criterion(name):
            return criterion.parent or TOP
    candidates = [name for other in others for name in other.criteria]
    candidates += [criterion.name for criterion in known.criteria.values()]
    title = f" {bare(part.title)} "
    in_title = [name for name in candidates if f" {bare(name)} " in title and name not in part.criteria]
    in_codes = [name for name in candidates if _all_start_with(part.criteria, name)]
    return max(in_title or in_codes, key=len, default=None)


def _all_start_with(names: Sequence[str], start: str) -> bool:
    """As C11 and C12 do with C1."""
    return all(fold(name).startswith(fold(start)) and fold(name) != fold(start) for name in names)


def _question(assumed: dict[str, str]) -> Question:
    places = listed([f"“{title}” under “{parent}”" for title, parent in assumed.items()])
    text = f"Nothing says where each group of sub-criteria belongs. They were put so: {places}. Is that right?"
    agreed = option("Yes", "parent", *(f"{title}={parent}" for title, parent in assumed.items()))
    return Question(text, (agreed,), command=f"If not: --parent '{next(iter(assumed))}=CRITERION'.")
