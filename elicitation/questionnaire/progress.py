"""How far a stored expert has got. From the second round on, every page is to be looked at again."""

from elicitation import models
from elicitation.store.stored_project import StoredProject
from solver.project.parts import Page, Part
from solver.project.steps import Progress
from solver.project.value import Expert


def progress_of(stored: StoredProject, row: models.Expert, expert: Expert, up_to: Page | None = None) -> Progress:
    if stored.row.round == 1 or row.sent:
        return Progress(stored.project, expert, up_to=up_to)
    pages = [Page(part, name) for part in Part for name in (None, *stored.project.criterion)]
    reviewed = set(row.reviewed)
    return Progress(stored.project, expert, {page for page in pages if stored.page_key(page) in reviewed}, up_to)


def panel_progress(stored: StoredProject) -> list[tuple[models.Expert, Progress]]:
    pairs = zip(stored.expert_rows, stored.project.experts, strict=True)
    return [(row, progress_of(stored, row, expert)) for row, expert in pairs]
