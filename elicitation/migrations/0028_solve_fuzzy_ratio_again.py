"""Drops the kept solutions by `fuzzy-ratio`, as those of wild answers could be wrong. Snapshots keep their own."""

from typing import Any

from django.db import migrations


def drop_solutions(apps: Any, schema_editor: Any) -> None:
    apps.get_model("elicitation", "Solution").objects.filter(key__contains=":fuzzy-ratio:").delete()


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0027_screening_and_rooms")]

    operations = [migrations.RunPython(drop_solutions, migrations.RunPython.noop)]
