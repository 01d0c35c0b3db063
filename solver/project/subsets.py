"""The same project seen through some of its experts, without their names, or by another method."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from solver.method.pooling import Pooling
from solver.method.worth import WorthLine
from solver.project.agreed_scores import without_agreed_scores
from solver.project.candidates import Verdict
from solver.project.choice import Choice
from solver.project.evaluation import WrittenReasons
from solver.project.own_text import OwnText
from solver.project.personal_data import anonymous
from solver.project.questions import Reply
from solver.project.redaction import without_names_in_reasons
from solver.project.value import Criterion, Expert, ListKind, Project, ProjectKind, Round

Replies = Mapping[str, Mapping[str, Reply]]  # by expert, and then by the analyst's own question


def with_experts(project: Project, wanted: Callable[[Expert], bool]) -> Project:
    """The project with the wanted experts. Earlier rounds are narrowed to the same people.

    Whoever has been erased or removed since a round is judged as they were then, so that its result stands.
    """
    today = {expert.name: expert for expert in project.experts if not expert.erased}

    def was_wanted(earlier: Round, expert: Expert) -> bool:
        return wanted(today.get(earlier.today(ListKind.EXPERTS, expert.name) or "", expert))

    return _narrowed_to(project, tuple(filter(wanted, project.experts)), was_wanted)


def with_one_expert(project: Project, name: str) -> Project:
    """One expert, with all their answers, even those that are left out of the panel's result."""
    (expert,) = [expert for expert in project.experts if expert.name == name]

    def is_the_same(earlier: Round, then: Expert) -> bool:
        return earlier.today(ListKind.EXPERTS, then.name) == name

    return _narrowed_to(project, (replace(expert, included=True, left_out=frozenset()),), is_the_same)


def _narrowed_to(project: Project, experts: tuple[Expert, ...], stays: Callable[[Round, Expert], bool]) -> Project:
    """The project with only these experts. It has no agreed ratings, as those are the whole panel's."""
    rounds = []
    for earlier in project.rounds:
        staying = tuple(expert for expert in earlier.project.experts if stays(earlier, expert))
        rounds.append(replace(earlier, project=without_agreed_scores(replace(earlier.project, experts=staying))))
    return without_agreed_scores(replace(project, experts=experts, rounds=tuple(rounds)))


def without_names(project: Project) -> Project:
    numbers = _hidden_names(project)
    experts = tuple(anonymous(expert, numbers[expert.name]) for expert in project.experts)
    rounds = tuple(_round_without_names(earlier, numbers) for earlier in project.rounds)
    project = without_names_in_reasons(project, numbers)
    hidden = replace(project, experts=experts, rounds=rounds, report=OwnText())  # its text may name them
    return _with_optional_reasons(hidden)


def _with_optional_reasons(project: Project) -> Project:
    """The project with its reasons optional, so that those which are hidden are not taken to be missing."""
    if not project.requires_reasons:
        return project
    return replace(project, written_reasons=WrittenReasons.OPTIONAL)


def replies_by_hidden_name(project: Project) -> Replies:
    """The replies that `without_names` takes out, by the name that it gives each expert."""
    numbers = _hidden_names(project)
    return {numbers[expert.name]: expert.profile for expert in project.experts}


def _hidden_names(project: Project) -> dict[str, str]:
    return {expert.name: f"Expert {number}" for number, expert in enumerate(project.experts, 1)}


def _round_without_names(earlier: Round, numbers: Mapping[str, str]) -> Round:
    """A closed round with the names hidden. Each expert has the number that they have today."""
    experts = []
    for place, expert in enumerate(earlier.project.experts, 1):
        today = earlier.today(ListKind.EXPERTS, expert.name) or ""
        experts.append(anonymous(expert, numbers.get(today, f"Former expert {place}")))
    renamed = dict(earlier.renamed)
    renamed.pop(ListKind.EXPERTS, None)
    stand_ins = {then.name: now.name for then, now in zip(earlier.project.experts, experts, strict=True)}
    project = without_names_in_reasons(earlier.project, {**numbers, **stand_ins})
    project = _with_optional_reasons(replace(project, experts=tuple(experts)))
    return Round(project, earlier.closed, renamed)


def unanswered(project: Project) -> Project:
    """The project with its lists and its experts, and with nothing that they or the panel have answered."""
    experts = []
    for expert in project.experts:
        if not expert.erased:
            blank = Expert(expert.name, expert.weight, expert.group, expert.email, language=expert.language)
            experts.append(replace(blank, weighs=expert.weighs, judges=expert.judges))
    return replace(
        without_agreed_scores(project),
        experts=tuple(experts),
        out_by_ratings=frozenset(),
        locks=(),
        candidates=tuple(replace(entry, verdict=Verdict.NONE, note="", earlier=()) for entry in project.candidates),
        rounds=(),
        round_closed=False,
        report=OwnText(),
    )


def terms_alone(project: Project) -> Project:
    """The criteria, weights, scales, requirements and wording, to be used again with other alternatives."""
    blank, criteria = unanswered(project), []
    for criterion in blank.criteria:
        worth = None if _lies_at_values(criterion) else criterion.worth
        criteria.append(replace(criterion, values={}, worth=worth))
    experts = blank.experts if project.kind is ProjectKind.ALONE else ()
    return replace(blank, criteria=tuple(criteria), alternatives=(), experts=experts, choice=Choice(), candidates=())


def _lies_at_values(criterion: Criterion) -> bool:
    """Whether every point of a line of worth is some alternative's value, so that the line would give those away."""
    values = {value[1] for value in criterion.values.values()}
    return isinstance(criterion.worth, WorthLine) and values.issuperset(criterion.worth.values)


def by_method(project: Project, method: str) -> Project:
    """The project as another method would solve it, to be compared by its crisp weights and scores."""
    if method == project.options.method:
        return project
    options = replace(project.options, method=method)
    corners_count = options.fuzzy and project.pooling is Pooling.GEOMETRIC  # each corner's mean moves the crisp weight
    return replace(project, options=replace(options, crisp_only=not corners_count))
