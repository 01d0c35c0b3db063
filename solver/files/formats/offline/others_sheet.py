"""From the second round on: where the others stood in the last."""

from collections.abc import Iterable, Iterator

from solver.files.cells.xlsx_writer import Book, Styled
from solver.files.formats.offline.keys import Title
from solver.project import Expert, Project
from solver.rounds import Others, Positions

Section = tuple[str, Positions, str]  # a title, its figures, and their style


def write_others(book: Book, project: Project, expert: Expert, others: Others) -> None:
    page = book.sheet(Title.OTHERS, [40, 12, 12, 16, 16])
    page.paragraph(f"Where the others stood in round {others.round}", "main")
    sections = [section for section in _sections(project, expert, others) if section[1]]
    if not sections:
        page.paragraph("Too few others answered to show where they stood.")
        return
    page.paragraph("“Others” is their middle figure. The middle half of them lie between the last two.", "aside")
    for title, positions, style in sections:
        page.append()
        figures = [Styled(text, "header-right") for text in ("You", "Others", "From", "To")]
        page.append([Styled(title, "header"), *figures])
        for name, position in positions.items():
            values = (position.own, position.median, position.low, position.high)
            page.append([Styled(name, "text"), *(Styled(value, style) for value in values)])


def _sections(project: Project, expert: Expert, others: Others) -> Iterator[Section]:
    for parent, siblings in project.asked_groups(expert).items():
        yield parent or "Criteria", _among(others.weights, siblings), "as-percent"
    for leaf in project.asked_leaves(expert):
        names = project.asked_alternatives(expert, leaf)
        yield leaf.name, _among(others.ratings.get(leaf.name, {}), names), "as-number"
        yield leaf.name, _among(others.shares.get(leaf.name, {}), names), "as-percent"


def _among(positions: Positions, names: Iterable[str]) -> Positions:
    return {name: positions[name] for name in names if name in positions}
