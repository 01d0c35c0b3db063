"""From opened files to a project: our own formats directly, and any other table by a plan."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver.errors import InputError
from solver.files.cells.problems import Problem
from solver.files.cells.sheet import Sheet
from solver.files.formats.document import ReadResult, read_document
from solver.files.formats.offline.keys import ProjectKeys
from solver.files.formats.offline.reading import read_questionnaire
from solver.files.formats.schema import read_answer_scale
from solver.files.formats.workbook_reader import read_project_workbook
from solver.files.guessing.study import StudyPlan, guess_study
from solver.files.layouts import layouts
from solver.files.layouts.layout import TableContent
from solver.files.merging.draft import Draft, UploadChoices
from solver.files.merging.ratings import fitting_scale
from solver.files.opening import File, OpenedFile, file_at, open_files
from solver.files.plans.causes import MANY_FAULTS, decimal_question, likely_cause
from solver.files.plans.corrections import Corrections
from solver.files.plans.plan import Meaning, Plan
from solver.files.plans.questions import Question, Setting
from solver.files.plans.word_mapping import scale_title
from solver.files.surveys.reading import SurveyOptions, read_survey
from solver.project import size_limits
from solver.project.messages import counted
from solver.project.names import clean_name, fold
from solver.project.value import Project, Scoring


@dataclass(frozen=True)
class ReadOptions:
    """All that bears on how files are read, apart from the files."""

    into: Project | None = None  # the project that tables are merged into
    identity: ProjectKeys | None = None
    choices: UploadChoices = field(default_factory=UploadChoices)
    settings: Sequence[Setting] = ()
    overrides: Mapping[str, object] = field(default_factory=dict)  # of a new project's own keys
    spare_answers: bool = False  # a fault in one expert's answers refuses nothing


@dataclass(frozen=True)
class ReadAttempt:
    """How far tables could be read."""

    study: StudyPlan
    reading: ReadResult | None = None  # None while something stands in the way
    problems: Sequence[Problem] = ()
    criteria: Sequence[str] = ()  # as the tables name them
    default_expert: str = ""  # who was given the answers that no cell puts a name to


def read_path(path: Path) -> ReadResult:
    """Reads a file that is to be solved. One expert's faulty answers leave out that expert only."""
    return read_opened(open_files([file_at(path)]), ReadOptions(spare_answers=True))


def read_file(
    data: bytes,
    name: str,
    into: Project | None = None,
    choices: UploadChoices | None = None,
    identity: ProjectKeys | None = None,
    spare_answers: bool = False,
) -> ReadResult:
    """A new project from the file, or the project `into` with the file's tables merged in."""
    request = ReadOptions(into, identity, choices or UploadChoices(), spare_answers=spare_answers)
    return read_opened(open_files([File(name, data)]), request)


def are_tables(files: Sequence[OpenedFile]) -> bool:
    return not any(file.is_project or file.is_questionnaire for file in files)


def read_opened(files: Sequence[OpenedFile], request: ReadOptions) -> ReadResult:
    """Reads opened files. It refuses what is ambiguous and notes what was assumed, each with the way to settle it."""
    if any(file.is_project for file in files):
        return _read_project(files, request)
    if not are_tables(files):
        return _read_questionnaires(files, request)
    attempt = attempt_tables(files, request)
    questions = attempt.study.questions
    if not attempt.study.is_settled:
        raise InputError(*dict.fromkeys(each.for_the_command_line() for each in questions if each.blocking))
    if attempt.reading is None:
        raise InputError(*dict.fromkeys(problem.message for problem in attempt.problems))
    assumed = [question.for_the_command_line() for question in questions]
    return replace(attempt.reading, notes=[*attempt.reading.notes, *assumed])


def _read_project(files: Sequence[OpenedFile], request: ReadOptions) -> ReadResult:
    file = next(file for file in files if file.is_project)
    if len(files) > 1:
        raise InputError(f"“{file.name}” holds a whole project, so it cannot be read together with other files.")
    if request.into:
        raise InputError("This file holds a whole project. Upload it on the Projects page to open it as a new one.")
    if file.sheets:
        _refuse_corrections(request)
        return read_project_workbook(file.sheets, request.spare_answers, request.overrides)
    reading = read_contents(file.document, request)
    return replace(reading, notes=file.notes + reading.notes)


def read_contents(document: object, request: ReadOptions) -> ReadResult:
    """Reads a project file's contents."""
    _refuse_corrections(request)
    if isinstance(document, dict):
        document = document | dict(request.overrides)
    return read_document(document, request.spare_answers)


def _refuse_corrections(request: ReadOptions) -> None:
    if request.settings:
        raise InputError(f"{request.settings[0]} is for tables, and this file holds a whole project.")


def _read_questionnaires(files: Sequence[OpenedFile], request: ReadOptions) -> ReadResult:
    if other := next((file for file in files if not file.is_questionnaire), None):
        raise InputError(f"“{other.name}” is no questionnaire workbook, as the others are. Bring it in by itself.")
    reading = ReadResult(request.into or Project())
    for file in files:
        draft = read_questionnaire(file.sheets, reading.project, request.identity)
        project = draft.finish(request.spare_answers)
        reading = ReadResult(project, reading.notes + draft.notes, reading.understood + draft.understood)
    return reading


def read_survey_file(
    files: Sequence[OpenedFile], into: Project | None, options: SurveyOptions, sheet: str = ""
) -> ReadResult:
    """Reads a table of experts by candidates, as a new project or into this one."""
    if len(files) > 1:
        raise InputError("A screening survey is one file. Bring in one at a time.")
    sheets = [each for each in files[0].sheets if each.rows and not each.hidden]
    if sheet:
        sheets = [each for each in files[0].sheets if each.rows and fold(each.name or "") == fold(sheet)]
    if not sheets:
        raise InputError(f"There is no sheet “{sheet}” with cells to read." if sheet else "There are no cells to read.")
    reading = read_survey(sheets, into or _new_project(files, {"every_answer": True}), options)
    return replace(reading, notes=[*files[0].notes, *reading.notes])


def attempt_tables(files: Sequence[OpenedFile], request: ReadOptions) -> ReadAttempt:
    corrections = Corrections(request.settings)
    if "answer_scale" in request.overrides:
        corrections.answer_scale = read_answer_scale(request.overrides["answer_scale"])
    base = request.into or _new_project(files, request.overrides)
    study = guess_study(_sheets_to_read(files, corrections), base, request.choices, corrections)
    if not study.is_settled:
        return ReadAttempt(study, criteria=_criteria_in_headings(study))
    draft = Draft(base, request.choices, study.wording)
    draft.respondents = corrections.respondents
    draft.rename({old: new for old, new in corrections.names.items() if new})
    try:
        _follow(study, draft)
        project = draft.finish(request.spare_answers, **_settings(draft, starts_project=request.into is None))
    except InputError as error:
        return _attempt(study, draft, None, _located(error, draft))
    notes = [note for file in files for note in file.notes]
    reading = ReadResult(project, [*notes, *study.notes, *draft.notes], draft.understood)
    return _attempt(study, draft, reading, draft.problems.found)


def _sheets_to_read(files: Sequence[OpenedFile], corrections: Corrections) -> list[Sheet]:
    """The sheets to read. A hidden sheet is read only if it is named."""
    named = set(map(fold, corrections.sheets))
    filled = [sheet for file in files for sheet in file.sheets if sheet.rows]
    sheets = [sheet for sheet in filled if not sheet.hidden or fold(sheet.name or "") in named]
    if not sheets:
        raise InputError("No table was recognised: there are no cells to read.")
    return sheets


def _located(error: InputError, draft: Draft) -> list[Problem]:
    """The error's messages, each with its cells where the draft knows them."""
    if draft.problems.found and error.problems[0] == draft.problems.messages[0]:
        return draft.problems.found  # the error itself lists only so many
    return [Problem(message) for message in error.problems]


def _attempt(study: StudyPlan, draft: Draft, reading: ReadResult | None, problems: Sequence[Problem]) -> ReadAttempt:
    questions = [*study.questions, *dict.fromkeys(draft.open_questions)]
    if about_marks := decimal_question(problems):
        questions.append(about_marks)
        problems = [problem for problem in problems if not problem.unclear]
    elif cause := _one_cause(study, problems, is_refused=reading is None):
        questions.append(cause)
    study = replace(study, questions=questions)
    if not study.is_settled:
        reading = None
    return ReadAttempt(study, reading, problems, list(draft.criteria.met.values()), draft.unnamed_expert)


def _one_cause(study: StudyPlan, problems: Sequence[Problem], is_refused: bool) -> Question | None:
    """Sums up many faults as their one cause.

    Many faults that refuse the file are told as one. So are so many that little of it would be left.
    """
    if len(problems) < MANY_FAULTS:
        return None
    counts = Counter(problem.sheet.key for problem in problems if problem.sheet)
    for plan in study.used:
        if 2 * counts[plan.sheet.key] > max(plan.figure_count, MANY_FAULTS) and plan.figure_count:
            return likely_cause(problems, plan, layouts()[plan.layout].title)
    return likely_cause(problems, None, "") if is_refused else None


def _new_project(files: Sequence[OpenedFile], overrides: Mapping[str, object]) -> Project:
    scoring = Scoring(str(overrides.get("scoring", Scoring.REFERENCES)))
    return Project(title=_title(files), every_answer=bool(overrides.get("every_answer")), scoring=scoring)


def _title(files: Sequence[OpenedFile]) -> str:
    if len(files) > 1:
        return f"A panel from {counted(len(files), 'file')}"
    return clean_name(Path(files[0].name).stem)[: size_limits.NAME_LENGTH] or Project.title


def _criteria_in_headings(study: StudyPlan) -> list[str]:
    names = (column.criterion for plan in study.used for column in plan.columns.values())
    return list(dict.fromkeys(filter(None, names)))


def _follow(study: StudyPlan, draft: Draft) -> None:
    for holds in TableContent:
        plans = [plan for plan in study.used if layouts()[plan.layout].holds is holds]
        for number, plan in enumerate(plans):
            if holds is TableContent.WEIGHING and number and plan.sheet.file != plans[number - 1].sheet.file:
                draft.close_lists()  # every expert's file must name the first one's criteria
            draft.blamed = _sole_expert(plan) if holds is not TableContent.LIST else None
            layouts()[plan.layout].read(plan, draft)
        if holds is TableContent.LIST:
            draft.close_lists()
        draft.understood += _understood(plans)


def _sole_expert(plan: Plan) -> str | None:
    """Whose fault anything in this table is, where it is one expert's among several."""
    return None if plan.place(Meaning.EXPERT) else plan.part.expert or None


def _understood(plans: Sequence[Plan]) -> list[str]:
    sentences = []
    for key in dict.fromkeys(plan.layout for plan in plans):
        alike = [plan for plan in plans if plan.layout == key]
        subject = f"{alike[0].sheet.title} was" if len(alike) == 1 else f"{len(alike):,} tables were each"
        sentences.append(f"{subject} read as {layouts()[key].title}.")
    return sentences


def _settings(draft: Draft, starts_project: bool) -> dict[str, object]:
    base, wording = draft.base, draft.wording
    settings: dict[str, object] = {"options": replace(base.options, answer_scale=wording.scale)}
    if wording.scale != base.options.answer_scale:
        draft.understood.append(f"The answers are on {scale_title(wording.scale)}.")
    if not base.criteria:
        scale = settings["scale"] = fitting_scale(draft, keep_if_it_fits=not starts_project)
        if wording.rating_words and wording.rating_words.lies_within(scale):
            settings["rating_words"] = wording.rating_words
    return settings
