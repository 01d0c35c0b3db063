"""The alternatives that are out of the running, and why."""

from collections.abc import Iterator, Sequence

from solver.project.messages import message, paragraph
from solver.project.names import plain_number
from solver.project.pass_marks import pooled_likely
from solver.project.value import Alternative, Criterion, CriterionKind, Project
from solver.scoring.result import OutAlternative
from solver.scoring.usable_answers import UsableAnswers

SHOWN_DIGITS = 4


def out_of_the_running(project: Project, counting: Sequence[UsableAnswers]) -> tuple[OutAlternative, ...]:
    """Those that are withdrawn, fail a requirement or miss a pass mark, in the project's order."""
    missed: dict[str, list[str]] = {}
    for leaf in project.rated_leaves:
        if leaf.pass_mark is not None:
            for name, reason in _missed_pass_mark(project, counting, leaf):
                missed.setdefault(name, []).append(reason)
    out = []
    for alternative in project.alternatives:
        if reasons := (*given_reasons(project, alternative), *missed.get(alternative.name, ())):
            out.append(OutAlternative(alternative.name, reasons))
    return tuple(out)


def given_reasons(project: Project, alternative: Alternative) -> Iterator[str]:
    """The reasons that the analyst has recorded: a withdrawal, and each requirement that is failed."""
    if alternative.withdrawn:
        yield paragraph("It was withdrawn.", _as_a_sentence(alternative.withdrawn))
    for requirement in project.requirements:
        if requirement.name in alternative.fails:
            failure = message("It fails the requirement “{name}”.", name=requirement.name)
            yield paragraph(failure, _as_a_sentence(alternative.fails[requirement.name]))


def _as_a_sentence(reason: str) -> str:
    """A typed reason with a full stop, as another sentence may follow it."""
    return f"{reason}." if reason[-1:].isalnum() else reason


def _missed_pass_mark(
    project: Project, counting: Sequence[UsableAnswers], leaf: Criterion
) -> Iterator[tuple[str, str]]:
    """Each alternative that misses a leaf's pass mark, with a sentence that says so."""
    if leaf.measured:
        figures = {name: value[1] for name, value in leaf.values.items()}
    else:
        raters = [usable.expert for usable in counting if leaf.name in usable.rated or leaf.name in usable.comparisons]
        figures = pooled_likely(project, raters, leaf)
        figures |= {name: rating[1] for name, rating in project.agreed(leaf).items()}
    for name, figure in figures.items():
        if leaf.misses_pass_mark(figure):
            yield name, _about_the_pass_mark(leaf, figure, name in project.agreed(leaf))


def _about_the_pass_mark(leaf: Criterion, figure: float, is_agreed: bool) -> str:
    assert leaf.pass_mark is not None
    template = "Its score on “{leaf}”, {figure}, is below the pass mark of {mark}."
    if is_agreed:
        template = "Its agreed score on “{leaf}”, {figure}, is below the pass mark of {mark}."
    elif leaf.kind is CriterionKind.HIGHER:
        template = "Its value on “{leaf}”, {figure}, is below the pass mark of {mark}."
    elif leaf.kind is CriterionKind.LOWER:
        template = "Its value on “{leaf}”, {figure}, is above the pass mark of {mark}."
    rounded = float(f"{figure:.{SHOWN_DIGITS}g}")
    if leaf.rated and leaf.misses_pass_mark(rounded):  # or it would read as though it had passed
        figure = rounded
    return message(template, leaf=leaf.name, figure=plain_number(figure), mark=plain_number(leaf.pass_mark))
