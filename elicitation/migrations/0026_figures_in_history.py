from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0025_evaluating_bids"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="criterion_id",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="event",
            name="entry_id",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="event",
            name="is_written",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="event",
            name="item_id",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="event",
            name="new_figure",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="event",
            name="old_figure",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="event",
            name="other_item_id",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="event",
            name="typing_began",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                condition=models.Q(("typing_began__isnull", False)), fields=["typing_began"], name="event_by_typing"
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                condition=models.Q(("entry_id__isnull", False)), fields=["entry_id"], name="event_by_entry"
            ),
        ),
    ]
