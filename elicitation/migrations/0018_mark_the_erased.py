"""Marks the experts whom formats 1 and 2 erased, who were known only by name. Restoring a backup runs this too."""

from typing import Any

from django.db import migrations


def mark_the_erased(apps: Any, schema_editor: Any) -> None:
    experts = apps.get_model("elicitation", "Expert").objects
    experts.filter(revoked=True, name__regex=r"^Erased expert [0-9]+$").update(erased=True)


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0017_erasure")]
    operations = [migrations.RunPython(mark_the_erased, migrations.RunPython.noop)]
