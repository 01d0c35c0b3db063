"""From the second round on: where the others stood in the last."""

from collections.abc import Iterable, Iterator

from solver.files.cells.xlsx_writer import Styled
from solver.files.formats.offline.keys import SheetTitle
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.project.value import Expert, Project
from solver.project.vocabulary import Vocabulary
from solver.rounds import OthersPositions, Positions

PositionsTable = tuple[str, Positions, str]  # a title, its figures, and their style
RATINGS, SHARES = "as-number", "as-percent"


def write_others(
    workbook: QuestionnaireWorkbook, project: Project, expert: Expert, others: OthersPositions, vocabulary: Vocabulary
) -> None:
    _, page = workbook.translate, workbook.sheet(SheetTitle.OTHERS, [40, 16, 16, 16, 16])
    last_round = {"last_round": others.round}
    page.paragraph(_("Where the others stood in round %(last_round)s") % last_round, "main")
    sections = [section for section in _sections(project, expert, others, vocabulary) if section[1]]
    if not sections:
        text = _(
            "Too few others answered this in round %(last_round)s to show where they stood. "
            "Change your answers or keep them."
        )
        page.paragraph(text % last_round)
        return
    page.paragraph(_("“Others” is their middle figure. The middle half of them lie between the last two."), "aside")
    for title, positions, style in sections:
        page.append()
        figures = [Styled(text, "header-right") for text in (_("You"), _("Others"), _("From"), _("To"))]
        page.append([Styled(title, "header"), *figures])
        for name, position in positions.items():
            values = (position.own, position.median, position.low, position.high)
            page.append([Styled(name, "text"), *(_cell(value, style, vocabulary) for value in values)])


def _cell(value: float | None, style: str, vocabulary: Vocabulary) -> Styled:
    if value is not None and style == RATINGS and vocabulary.rating_words:
        return Styled(vocabulary.nearest_word(value), style)
    return Styled(value, style)


def _sections(
    project: Project, expert: Expert, others: OthersPositions, vocabulary: Vocabulary
) -> Iterator[PositionsTable]:
    for parent, siblings in project.asked_groups(expert).items():
        yield parent or vocabulary.criteria, _among(others.weights, siblings), SHARES
    for leaf in project.asked_leaves(expert):
        names = project.asked_alternatives(expert, leaf)
        yield leaf.name, _among(others.ratings.get(leaf.name, {}), names), RATINGS
        yield leaf.name, _among(others.shares.get(leaf.name, {}), names), SHARES


def _among(positions: Positions, names: Iterable[str]) -> Positions:
    return {name: positions[name] for name in names if name in positions}
