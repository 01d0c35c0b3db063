"""Moving a criterion or an alternative among its siblings, by a step or to where it was dragged."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.store.history import record
from elicitation.store.transactions import locked_for_change
from elicitation.views.lists import LINES_PER_PAGE
from solver.files.cells.numbers import parse_id
from solver.project.value import ListKind


@analyst(Role.EDITOR)
@require_POST
def move(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    with locked_for_change(row):
        item = get_object_or_404(row.items, pk=item_id)
        siblings = list(row.items.filter(kind=item.kind, parent=item.parent_id).order_by("position", "pk"))
        old = siblings.index(item)
        new = _new_place(request, [sibling.pk for sibling in siblings], old)
        if new != old:
            _move(siblings, old, new)
            record(row, request.user, f"moved “{item.name}” {'up' if new < old else 'down'}")
    pressed = "up" if "up" in request.POST else "down"
    query = {"page": _page_of(row, item), pressed: item.pk}
    return redirect(reverse(item.kind, args=[row.pk], query=query))


def _new_place(request: Request, ids: list[int], old: int) -> int:
    """The place that the request asks for. `to` names the sibling whose place a dragged item takes."""
    if "to" in request.POST:
        target = parse_id(request.POST.get("to", ""))
        return ids.index(target) if target in ids else old
    if "up" in request.POST:
        return max(0, old - 1)
    return min(len(ids) - 1, old + 1)


def _move(siblings: list[models.Item], old: int, new: int) -> None:
    """Moves one item. It and those that it passes share out the positions that they had."""
    passed = siblings[min(old, new) : max(old, new) + 1]
    positions = [item.position for item in passed]
    turned = [*passed[1:], passed[0]] if old < new else [passed[-1], *passed[:-1]]
    for item, position in zip(turned, positions, strict=True):
        item.position = position
    models.Item.objects.bulk_update(turned, ["position"], batch_size=200)


def _page_of(row: models.Project, item: models.Item) -> int:
    """The page of its list that an item is on. All the criteria fit on one."""
    if item.kind == ListKind.CRITERIA:
        return 1
    ids = list(row.items.filter(kind=item.kind).order_by("position", "pk").values_list("pk", flat=True))
    return ids.index(item.pk) // LINES_PER_PAGE + 1
