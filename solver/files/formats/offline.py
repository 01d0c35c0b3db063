"""The questionnaire as a workbook, for an expert who answers by mail."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.sheet import Row, Sheet, Spot, column_letters
from solver.files.cells.xlsx_writer import Book, Page, Styled, fitted_width
from solver.files.comparisons import Rows, answers_from_rows, ignored_cells, rows_of
from solver.files.formats.offline_shown import LEADS, as_shown, carry_over, scale_shown
from solver.files.guessing.table import Known, Table
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.merging.draft import Choices, Draft
from solver.files.plans.plan import Sureness
from solver.method.scales import Scale
from solver.names import NameIndex, fold, quoted
from solver.project import Answers, Criterion, Expert, Project
from solver.readiness import importance_answers, is_rated, posed_references, shown_values
from solver.rescaling import Conversion, FormerScales, conversion_from, scale_name
from solver.validation import plain

FORMAT = 1
KEYS_SHEET = "Weighpoint keys"
MARKER, LABEL, FIRST, SECOND = 1, 2, 3, 4  # the columns of a comparison sheet; the first is hidden


@dataclass(frozen=True)
class Identity:
    """Keys that outlive renaming, by which a returned workbook is recognised."""

    project: str
    keys: Mapping[str, Mapping[str, str]]  # {"criteria" | "alternatives" | "experts": {name: key}}
    former_scales: FormerScales = field(default_factory=dict)


def _choices(scale: Scale) -> dict[int, str]:
    """What the drop-down offers for each step."""
    return {step: f"{step} {scale.word(step)}" for step in scale.steps}


def write_questionnaire(project: Project, expert: Expert, identity: Identity) -> bytes:
    book = Book()
    scale = project.options.answer_scale
    asked = project.asked_leaves(expert)
    rated = [leaf for leaf in asked if leaf.rated]
    ready = [leaf for leaf in asked if leaf.compared or is_rated(project, expert, leaf)]
    _write_start(book.sheet("Start", [80]), project, expert, bool(rated), len(ready) < len(asked))
    widths = [0, fitted_width([*project.criterion, *project.alternative_names], least=26), 32, 32, 50]
    if project.asked_groups(expert):
        page = book.sheet("Part I", widths)
        for parent in project.asked_groups(expert):
            answers = importance_answers(project, expert, parent)
            notes = {name: project.criterion[name].description for name in answers.items}
            title = f"Within {parent}, what matters most?" if parent else "Which criteria matter most?"
            _write_comparison(
                page, scale, parent, title, answers, notes, ("most important", "least important", "more important")
            )
    if rated:
        _write_ratings(book, project, expert, rated)
    if compared := [
        (leaf, answers) for leaf in ready if len((answers := posed_references(project, expert, leaf)).items) > 1
    ]:
        page = book.sheet("Part III", widths)
        for leaf, answers in compared:
            notes = _figure_notes(project, expert, leaf, answers)
            _write_comparison(
                page, scale, leaf.name, f"Compare on {leaf.name}", answers, notes, ("best", "worst", "better")
            )
    keys = book.sheet(KEYS_SHEET, [14, 40, 40])
    keys.sheet.sheet_state = "hidden"
    for choice in _choices(scale).values():
        keys.append(["choice", choice])
    keys.append(["format", FORMAT])
    keys.append(["project", identity.project, project.title])
    keys.append(["expert", identity.keys["experts"][expert.name], expert.name])
    for kind in ("criteria", "alternatives"):
        for name, key in identity.keys[kind].items():
            keys.append([kind, key, name])
    return book.to_bytes()


def _figure_notes(project: Project, expert: Expert, leaf: Criterion, answers: Answers) -> dict[str, str]:
    if leaf.compared:
        return dict.fromkeys(answers.items, "")
    shown = shown_values(answers, project.ratings(expert, leaf))
    return {name: f"{LEADS[leaf.kind]} {plain(shown[name])} {leaf.unit}" for name in answers.items}


def _write_start(page: Page, project: Project, expert: Expert, rates: bool, second_round: bool) -> None:
    page.paragraph(project.title, "main")
    page.paragraph(f"Questionnaire for {expert.name}", "aside")
    scale = f"from {plain(project.scale[0])} to {plain(project.scale[1])}"
    steps = project.options.answer_scale.terms
    for text in (
        project.introduction or project.description,
        "Fill in the yellow cells, save the workbook as .xlsx, and send it back. Blank cells can be finished later.",
        "Comparisons: choose the two ends from the drop-downs, then answer on the scale from "
        f"1 ({steps[0].word}) to {len(steps)} ({steps[-1].word}). "
        "Leave an item blank where it would be compared with itself. The top item against the "
        "bottom one appears in both columns; answering it once is enough.",
        rates
        and f"Part II: score each alternative {scale}. Higher is always better, for cost too. Likely is your best "
        "estimate; Min and Max say how far off it could be, and may be left blank.",
        second_round
        and "Part III compares a few alternatives chosen from your scores. It follows in a second workbook, or "
        "you can finish it through your link.",
    ):
        if text:
            page.append()
            page.paragraph(text)


def _write_comparison(
    page: Page,
    scale: Scale,
    criterion: str | None,
    title: str,
    answers: Answers,
    notes: Mapping[str, str],
    words: tuple[str, ...],
) -> None:
    top, bottom, more = words
    bo, ow = rows_of(answers)
    page.append([f"comparison:{criterion or ''}", Styled(title, "section")], height=24)
    ends = page.append(["best", Styled(f"The {top}", "label"), Styled(answers.best, "entry-text")])
    page.append(["worst", Styled(f"The {bottom}", "label"), Styled(answers.worst, "entry-text")])
    page.append()
    titles = ("", f"How much {more} is the {top} than this one?", f"How much {more} is this one than the {bottom}?", "")
    first = page.append([None, *(Styled(text, "header") for text in titles)], height=48) + 1
    for item in answers.items:
        given = [
            Styled(None if item in unasked else _choices(scale).get(row.get(item, 0)), "entry")
            for row, unasked in ((bo, [answers.best]), (ow, [answers.best, answers.worst]))
        ]
        page.append(["item", Styled(item, "text"), *given, Styled(notes[item], "aside")])
    page.validate(
        f"C{ends}:C{ends + 1}", "Choose one from the list.", type="list", formula1=f"$B${first}:$B${page.row}"
    )
    choices = f"'{KEYS_SHEET}'!$B$1:$B${scale.steps[-1]}"
    page.validate(f"C{first}:D{page.row}", "Choose an answer from the list.", type="list", formula1=choices)
    page.append()


def _write_ratings(book: Book, project: Project, expert: Expert, leaves: list[Criterion]) -> None:
    page = book.sheet("Part II", [fitted_width(project.alternative_names, 16), *[8] * 3 * len(leaves)], freeze="B3")
    names = (Styled(name, "header-centre") for leaf in leaves for name in (leaf.name, None, None))
    page.append([Styled(None, "header"), *names], height=34)
    for place in range(len(leaves)):
        page.merge(1, 2 + 3 * place, 4 + 3 * place)
    page.header(["Alternative", *["Min", "Likely", "Max"] * len(leaves)])
    page.sheet.print_title_rows = "1:2"
    for name in project.alternative_names:
        ratings = (project.ratings(expert, leaf).get(name, (None, None, None)) for leaf in leaves)
        page.append([Styled(name, "text"), *(Styled(value, "entry") for rating in ratings for value in rating)])
    low, high = map(plain, project.scale)
    cells = f"B3:{column_letters(len(page.widths))}{page.row}"
    page.validate(
        cells, f"Type a number from {low} to {high}.", type="decimal", operator="between", formula1=low, formula2=high
    )


def is_questionnaire(sheets: list[Sheet]) -> bool:
    return any(sheet.name == KEYS_SHEET for sheet in sheets)


def read_questionnaire(sheets: list[Sheet], project: Project, identity: Identity | None) -> Draft:
    by_name = {sheet.name: sheet for sheet in sheets}
    keys: dict[str, dict[str, str]] = {}
    for row in by_name[KEYS_SHEET].rows:
        keys.setdefault(row.text(1), {})[row.text(2)] = row.text(3)
    draft = Draft(project, Choices(expert=_recognise(keys, identity)))
    assert identity is not None
    _note_changed_lists(draft, keys, identity)
    expert = draft.experts[draft.choices.expert]
    draft.understood.append(f"This is the questionnaire of {expert.name}.")
    shown = scale_shown(by_name.get("Start", Sheet(None))) or project.scale
    conversion = conversion_from(scale_name(shown), project.scale, identity.former_scales)
    if "Part II" in by_name:
        draft.base = replace(project, scale=shown)
        _read_ratings(draft, by_name["Part II"])
        draft.base = project
    if shown != project.scale:
        carry_over(draft, expert.name, shown, conversion)
    for title, part in (("Part I", "importance"), ("Part III", "comparisons")):
        for block in _blocks(by_name[title]) if title in by_name else ():
            _read_comparison(draft, expert, part, by_name[title], block, conversion)
    return draft


def _read_ratings(draft: Draft, sheet: Sheet) -> None:
    names = [*draft.base.alternative_names, *draft.alternatives.renamed]
    criteria = {fold(criterion.name): criterion for criterion in draft.criteria}
    plan = MATRIX.guess(Table(sheet, Known(criteria, frozenset(map(fold, names))))) if sheet.rows else None
    if plan and plan.sureness is Sureness.SURE:
        MATRIX.read(plan, draft)
    else:
        draft.problems.add(sheet.title, "its headings were changed, so the ratings cannot be found")


def _recognise(keys: dict[str, dict[str, str]], identity: Identity | None) -> str:
    """The expert's present name."""
    if identity is None or identity.project not in keys.get("project", {}):
        title = next(iter(keys.get("project", {}).values()), "")
        raise InputError(f"This questionnaire belongs to another project, “{title}”. Upload it on that project's page.")
    name = next((name for name, key in identity.keys["experts"].items() if key in keys.get("expert", {})), None)
    if name is None:
        raise InputError("This questionnaire was made for an expert who is no longer in the project.")
    return name


def _note_changed_lists(draft: Draft, keys: dict[str, dict[str, str]], identity: Identity) -> None:
    for kind in ("criteria", "alternatives"):
        then, now = keys.get(kind, {}), {key: name for name, key in identity.keys[kind].items()}
        draft.entries(kind).renamed |= {fold(name): now.get(key) for key, name in then.items()}
        changes = {
            "removed, and its answers are left out": [name for key, name in then.items() if key not in now],
            "renamed, and its answers are kept": [name for key, name in then.items() if now.get(key, name) != name],
            "added, and is still to be answered": [name for key, name in now.items() if key not in then],
        }
        draft.notes += [
            f"The workbook was made for an earlier list of {kind}. Since then {quoted(names)} was {change}."
            for change, names in changes.items()
            if names
        ]


def _blocks(sheet: Sheet) -> Iterator[list[Row]]:
    starts = [place for place, row in enumerate(sheet.rows) if row.text(MARKER).startswith("comparison:")]
    return (sheet.rows[start:stop] for start, stop in zip(starts, [*starts[1:], None], strict=False))


def _read_comparison(
    draft: Draft, expert: Expert, part: str, sheet: Sheet, block: list[Row], conversion: Conversion | None
) -> None:
    kind, problems = "criteria" if part == "importance" else "alternatives", draft.problems
    earlier = len(problems.found)
    about = block[0].text(MARKER).removeprefix("comparison:")
    criterion = draft.criteria.renamed.get(fold(about)) if about else None
    rows = {row.text(LABEL): row for row in block if row.text(MARKER) == "item"}
    current = {
        label: getattr(draft.entries(kind).resolve(sheet, Spot(row, LABEL)), "name", None)
        for label, row in rows.items()
    }
    parse = partial(parse_answer, scale=draft.base.options.answer_scale)
    known = NameIndex(rows, "items in this comparison")
    ends = {
        row.text(MARKER): current.get(problems.name(sheet, row, FIRST, known) or "")
        for row in block
        if row.text(MARKER) in ("best", "worst") and FIRST in row.cells
    }
    items = draft.base.groups.get(criterion, ()) if kind == "criteria" else tuple(filter(None, current.values()))
    bo, ow = (
        {
            name: answer
            for label, name in current.items()
            if name in items and (answer := problems.parsed(parse, sheet, rows[label], column))
        }
        for column in (FIRST, SECOND)
    )
    if len(problems.found) > earlier or (about and criterion is None) or not (ends or bo or ow):
        return
    if any(name not in items for name in ends.values()):
        draft.notes.append(f"{sheet.where(block[0])}: an end of this comparison is gone, so it must be answered again.")
        return
    given = Rows(bo, ow, ends.get("best"), ends.get("worst"))
    try:
        answers = answers_from_rows(items, given, draft.base.every_answer)
    except InputError as error:
        problems.add(sheet.where(block[0], LABEL), str(error))
        return
    if part == "importance":
        draft.set_importance(expert.name, criterion, answers)
    elif criterion:
        named = {name: rows[label] for label, name in current.items() if name}
        draft.set_comparison(
            expert.name, criterion, as_shown(draft, expert.name, criterion, answers, named, conversion)
        )
    draft.notes += [f"{sheet.where(block[0], LABEL)}: {note}" for note in ignored_cells(given)]
