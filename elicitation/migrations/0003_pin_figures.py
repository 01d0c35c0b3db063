"""Comparisons stored by format 1 take their current values as their figures. Restoring such a backup runs this too."""

from collections import defaultdict
from typing import Any

from django.db import migrations


def pin_figures(apps: Any, schema_editor: Any) -> None:
    items, comparisons, ratings = (apps.get_model("elicitation", name) for name in ("Item", "Comparison", "Rating"))
    for leaf in items.objects.filter(kind="criteria"):
        rows = list(comparisons.objects.filter(part=3, criterion_id=leaf.pk))
        likely: dict[int | None, dict[int, float]] = defaultdict(dict)
        given = ratings.objects.filter(criterion_id=leaf.pk, likely__isnull=False) if rows else ratings.objects.none()
        for expert, alternative, value in given.values_list("expert_id", "alternative_id", "likely"):
            likely[expert][alternative] = value
        for row in rows:
            row.asked_as = leaf.better or "rated"
            row.figures = _figures(row.references, likely[None if leaf.better else row.expert_id])
        comparisons.objects.bulk_update(rows, ["asked_as", "figures"], batch_size=200)


def _figures(references: list[int], likely: dict[int, float]) -> dict[str, float]:
    """Nothing for references that miss an extreme or repeat a value: those were already waiting to be asked again."""
    figures = {str(pk): likely[pk] for pk in references if pk in likely}
    values = set(figures.values())
    if not values or len(values) < len(figures) or not {min(likely.values()), max(likely.values())} <= values:
        return {}
    return figures


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0002_format_2")]
    operations = [migrations.RunPython(pin_figures, migrations.RunPython.noop)]
