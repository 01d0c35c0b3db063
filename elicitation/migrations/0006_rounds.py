from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0005_profiles"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="reviewed",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="round",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="project",
            name="round_closed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="item_ids",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="round",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="round_closed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(fields=("project", "round"), name="one_snapshot_a_round"),
        ),
    ]
