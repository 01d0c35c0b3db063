"""Keeps the results of snapshots from format 2 as they were. Restoring such a backup runs this too.

There, a group's typed weights counted only if every sibling had one. Those that did not count are taken out.
"""

import json
from typing import Any

from django.db import migrations


def drop_unused_weights(apps: Any, schema_editor: Any) -> None:
    snapshots = apps.get_model("elicitation", "Snapshot").objects
    for pk in snapshots.values_list("pk", flat=True):
        document = json.loads(snapshots.values_list("document", flat=True).get(pk=pk))
        criteria = document["criteria"]
        with_a_blank = {criterion.get("parent") for criterion in criteria if "weight" not in criterion}
        unused = [entry for entry in criteria if "weight" in entry and entry.get("parent") in with_a_blank]
        for criterion in unused:
            del criterion["weight"]
        if unused:
            snapshots.filter(pk=pk).update(document=json.dumps(document, ensure_ascii=False))


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0012_last_complete")]
    operations = [migrations.RunPython(drop_unused_weights, migrations.RunPython.noop)]
