"""Which comparison is of the main criteria, and under which criterion each of the others belongs."""

from collections.abc import Mapping, Sequence

from solver.files.detection.keywords import normalise_heading
from solver.files.detection.table import KnownNames
from solver.files.plans.plan import TablePart
from solver.files.plans.questions import Question, option
from solver.project.messages import listed
from solver.project.names import fold

TOP = ""


def parents_of(parts: Sequence[TablePart], known: KnownNames) -> tuple[list[str], list[Question]]:
    """A parent for each part, by its title or its codes. What had to be assumed is a question."""
    parents: dict[int, str] = {}  # by the part's place
    for place, part in enumerate(parts):
        parent = _parent(part, [*parts[:place], *parts[place + 1 :]], known)
        if parent is not None:
            parents[place] = parent
    for place in _main_parts(parts, parents):
        parents[place] = TOP
    assumed = _assumed(parts, parents)
    parents |= assumed
    questions = [_question({parts[place].title: parent for place, parent in assumed.items()})] if assumed else []
    return [parents[place] for place in range(len(parts))], questions


def _main_parts(parts: Sequence[TablePart], parents: Mapping[int, str]) -> list[int]:
    """The parts that hold another part's parent; or else the first, if it has one criterion for each of the rest."""
    unplaced = [place for place in range(len(parts)) if place not in parents]
    taken = set(map(fold, parents.values()))
    holding = [place for place in unplaced if taken.intersection(map(fold, parts[place].criteria))]
    if holding or TOP in parents.values():
        return holding
    return [place for place in unplaced[:1] if len(parts) - 1 in (0, len(parts[place].criteria))]


def _assumed(parts: Sequence[TablePart], parents: Mapping[int, str]) -> dict[int, str]:
    """Assumes a parent for the parts that name none.

    The rest go under the free main criteria in turn, if there are as many; or else each under its own title.
    """
    unplaced = [place for place in range(len(parts)) if place not in parents]
    taken = set(map(fold, parents.values()))
    main = [name for place, parent in parents.items() if parent == TOP for name in parts[place].criteria]
    free = [name for name in main if fold(name) not in taken]
    if len(free) == len(unplaced):
        return dict(zip(unplaced, free, strict=True))
    return {place: parts[place].title for place in unplaced}


def _parent(part: TablePart, others: Sequence[TablePart], known: KnownNames) -> str | None:
    if fold(part.title) in known.parents:
        return known.parents[fold(part.title)]
    for name in part.criteria:
        if criterion := known.criterion(name):
            return criterion.parent or TOP
    candidates = [name for other in others for name in other.criteria]
    candidates += [criterion.name for criterion in known.criteria.values()]
    title = f" {normalise_heading(part.title)} "
    in_title = [name for name in candidates if f" {normalise_heading(name)} " in title and name not in part.criteria]
    in_codes = [name for name in candidates if _all_start_with(part.criteria, name)]
    return max(in_title or in_codes, key=len, default=None)


def _all_start_with(names: Sequence[str], start: str) -> bool:
    """Whether all the codes start with another, as C11 and C12 do with C1."""
    return all(fold(name).startswith(fold(start)) and fold(name) != fold(start) for name in names)


def _question(assumed: dict[str, str]) -> Question:
    places = listed([f"“{title}” under “{parent}”" for title, parent in assumed.items()])
    text = f"Nothing says where each group of sub-criteria belongs. They were put so: {places}. Is that right?"
    agreed = option("Yes", "parent", *(f"{title}={parent}" for title, parent in assumed.items()))
    return Question(text, (agreed,), command=f"If not: --parent '{next(iter(assumed))}=CRITERION'.")
