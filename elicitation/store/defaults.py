"""Keeps a project's default settings in step with its lists."""

from elicitation import models
from solver.project.defaults import default_references, default_shortlist
from solver.project.value import ListKind


def follow_the_lists(row: models.Project) -> None:
    """Sets the references and the shortlist by the number of alternatives, unless the analyst has set them."""
    if not row.follows_lists:
        return
    count = row.items.filter(kind=ListKind.ALTERNATIVES).count()
    row.references, row.shortlist = default_references(count), default_shortlist(count)
    row.save(update_fields=["references", "shortlist"])
