"""The plan for everything that is read together: one file or several, with all their sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.errors import InputError
from solver.files.cells.quota import Quota
from solver.files.cells.sheet import Sheet
from solver.files.detection.criteria_lists import codes_in
from solver.files.detection.table import KnownNames
from solver.files.guessing.blocks.search import plan_for
from solver.files.guessing.sheets import SheetSelection, select
from solver.files.merging.draft import UploadChoices
from solver.files.plans.corrections import Corrections
from solver.files.plans.plan import Confidence, Meaning, Plan
from solver.files.plans.questions import Question
from solver.files.plans.word_mapping import WordMapping, guess_word_mapping
from solver.project.messages import quoted
from solver.project.names import fold
from solver.project.value import Criterion, ListKind, Project


@dataclass(frozen=True)
class StudyPlan:
    sheets: Sequence[Sheet]  # as the files have them
    plans: Sequence[Plan]  # one for each sheet
    used: Sequence[Plan]
    wording: WordMapping
    questions: Sequence[Question]
    notes: Sequence[str]

    @property
    def is_settled(self) -> bool:
        return not any(question.blocking for question in self.questions)


def guess_study(sheets: Sequence[Sheet], base: Project, choices: UploadChoices, corrections: Corrections) -> StudyPlan:
    _check_sheet_names(sheets, corrections)
    if all(sheet.too_large for sheet in sheets):  # otherwise it matters only if that sheet is wanted
        _refuse_too_large(sheets)
    plans, known = _plans(sheets, choices.kind, corrections, _known(base, choices, corrections))
    selection = _select_in_each_file(plans, choices.kind, corrections, known)
    _refuse_too_large([plan.sheet for plan in selection.used])
    understood = [plan for plan in selection.used if plan.confidence > Confidence.UNSURE]
    wording, about_words = guess_word_mapping(understood, corrections, base)
    questions = [*selection.questions, *_of_tables(selection.used), *about_words]
    return StudyPlan(sheets, plans, selection.used, wording, questions, _notes(plans, selection.used, corrections))


def _refuse_too_large(sheets: Sequence[Sheet]) -> None:
    for sheet in sheets:
        if sheet.too_large:
            raise InputError(sheet.too_large)


def _plans(
    sheets: Sequence[Sheet], kind: str, corrections: Corrections, known: KnownNames
) -> tuple[list[Plan], KnownNames]:
    """Guesses a plan for each sheet. `kind` is the list that the upload is said to be, if any."""
    quota = Quota.for_guessing(sum(len(row.cells) for sheet in sheets for row in sheet.rows), len(sheets))
    plans = []
    for sheet in sheets:
        quota.check_time()
        beside = _list_beside_the_table(sheet, corrections, known) if len(sheets) > 1 else None
        plans.append(beside or plan_for(sheet, corrections, known))
    if kind and not any(plan.layout == kind and plan.confidence for plan in plans):
        largest = max(sheets, key=lambda sheet: len(sheet.rows))
        plans[sheets.index(largest)] = plan_for(largest, corrections, known, kind)
    listed = _with_lists(known, plans) if len(sheets) > 1 else known
    for place, plan in enumerate(plans):
        if listed != known and not _is_list(plan):
            quota.check_time()
            plans[place] = plan_for(sheets[place], corrections, listed)
    return plans, listed


def _list_beside_the_table(sheet: Sheet, corrections: Corrections, known: KnownNames) -> Plan | None:
    """A sheet's list, where corrections that were given for every sheet can only be meant for another one."""
    shape = corrections.shape(sheet)
    is_named = fold(sheet.name or "") in map(fold, corrections.sheets)
    if is_named or not corrections.is_for_all(shape) or shape.layout in list(ListKind):
        return None
    has_figures = any(meaning.is_figure for meaning in shape.meanings.values())
    if not (has_figures or shape.area or shape.layout or shape.description.is_begun):
        return None
    plan = plan_for(sheet, Corrections(), known)
    return plan if _is_list(plan) and plan.confidence is Confidence.SURE else None


def _select_in_each_file(
    plans: Sequence[Plan], kind: str, corrections: Corrections, known: KnownNames
) -> SheetSelection:
    whole = SheetSelection()
    for file in dict.fromkeys(plan.sheet.file for plan in plans):
        of_file = [plan for plan in plans if plan.sheet.file == file]
        of_kind = [plan for plan in of_file if plan.layout == kind]
        selection = select(of_kind or of_file, corrections, known)
        whole.used += selection.used
        whole.questions += [_placed(question, f"“{file}”" if file else "") for question in selection.questions]
    if not whole.used and not whole.questions:
        whole.questions.append(Question("Every sheet is left out. Which should be read?", blocking=True))
    return whole


def _check_sheet_names(sheets: Sequence[Sheet], corrections: Corrections) -> None:
    names = list(dict.fromkeys(sheet.name for sheet in sheets if sheet.name))
    for wanted in corrections.sheets:
        if fold(wanted) not in map(fold, names):
            there = f"Those with cells are {quoted(names, 20)}." if names else "A text file has no sheets."
            raise InputError(f"There is no sheet “{wanted}”. {there}")


def _known(base: Project, choices: UploadChoices, corrections: Corrections) -> KnownNames:
    is_preset = [expert.name for expert in base.experts] == [choices.expert]  # the form fills in a sole expert
    return KnownNames(
        criteria={fold(criterion.name): criterion for criterion in base.criteria},
        alternatives=frozenset(map(fold, base.alternative_names)),
        parents=corrections.parents,
        renamed=frozenset(corrections.names),
        measured=choices.measured,
        rated=bool(choices.expert) and not is_preset,
    )


def _is_list(plan: Plan) -> bool:
    return plan.layout in list(ListKind) and plan.confidence >= Confidence.LIKELY


def _with_lists(known: KnownNames, plans: Sequence[Plan]) -> KnownNames:
    """What is known once the lists have been read.

    The names on a sheet of criteria or alternatives help to recognise the other sheets.
    """
    criteria, alternatives = dict(known.criteria), set(known.alternatives)
    codes: dict[str, str] = {}
    for plan in filter(_is_list, plans):
        codes |= codes_in(plan)
        for row in plan.body:
            if name := row.text(plan.place(Meaning.CRITERION)):
                parent = row.text(plan.place(Meaning.PARENT)) or None
                criteria.setdefault(fold(name), Criterion(name, parent=parent))
            if name := row.text(plan.place(Meaning.ALTERNATIVE)):
                alternatives.add(fold(name))
    has_directions = any(plan.place(Meaning.DIRECTION) for plan in filter(_is_list, plans))
    undirected = frozenset() if has_directions else frozenset(criteria.keys() - known.criteria.keys())
    return replace(known, undirected=undirected, criteria=criteria, alternatives=frozenset(alternatives), codes=codes)


def _placed(question: Question, place: str) -> Question:
    if not place:
        return question
    summary = f"{place}: {question.summary}" if question.summary else ""
    return replace(question, text=f"{place}: {question.text}", summary=summary)


def _of_tables(used: Sequence[Plan]) -> list[Question]:
    """The questions about the tables that are read.

    Copies of one form raise the same questions, which are asked once.
    """
    asked: dict[Question, Question] = {}
    for plan in used:
        place = plan.sheet.title if plan.sheet.file or len(used) > 1 else ""
        for question in plan.questions:
            asked.setdefault(question, replace(_placed(question, place), table=plan.sheet.key))
    return list(asked.values())


def _notes(plans: Sequence[Plan], used: Sequence[Plan], corrections: Corrections) -> list[str]:
    notes = [note for plan in used for note in plan.notes]
    keys = {plan.sheet.key for plan in used}
    solver_files = {plan.sheet.file for plan in used if plan.solver_blocks}
    for plan in plans:
        is_expected = plan.sheet.file in solver_files and (plan.unfilled or plan.solver_blocks or not plan.confidence)
        is_asked_for = corrections.sheets or corrections.sheet_corrections(plan.sheet).used is False
        if plan.sheet.key not in keys and not is_expected and not is_asked_for:
            notes.append(f"{plan.sheet.title} was not used.")
    return notes
