from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0022_usual_names"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="worth",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="project",
            name="described_scores",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="follows_lists",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="project",
            name="kind",
            field=models.CharField(default="panel", max_length=12),
        ),
        migrations.AddField(
            model_name="project",
            name="scoring",
            field=models.CharField(default="references", max_length=12),
        ),
    ]
