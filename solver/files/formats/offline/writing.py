"""Writes one expert's questionnaire."""

from collections.abc import Mapping

from solver.files.cells.sheet import column_letters
from solver.files.cells.xlsx_writer import Book, Page, Styled, fitted_width
from solver.files.comparisons import rows_of
from solver.files.formats.offline.keys import FORMAT, KEYS_SHEET, Identity
from solver.files.formats.offline.shown import LEADS
from solver.method.scales import Scale
from solver.project import Answers, Criterion, Expert, Project
from solver.readiness import importance_answers, is_rated, posed_references, shown_values
from solver.validation import plain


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
