import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import elicitation.models.fields
import elicitation.models.projects


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0009_choice"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="version",
            field=elicitation.models.fields.VersionField(default="", max_length=16),
        ),
        migrations.AddField(
            model_name="project",
            name="version",
            field=elicitation.models.fields.VersionField(default="", max_length=16),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="version",
            field=elicitation.models.fields.VersionField(default="", max_length=16),
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True)),
                ("subject", models.CharField(db_index=True, max_length=32)),
                ("version", models.CharField(max_length=32)),
                ("function", models.CharField(max_length=200)),
                ("arguments", models.JSONField()),
                ("lane", models.CharField(max_length=12)),
                (
                    "state",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        db_index=True,
                        default="queued",
                        max_length=8,
                    ),
                ),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("interruptions", models.PositiveSmallIntegerField(default=0)),
                ("heard", models.DateTimeField(default=django.utils.timezone.now)),
                ("label", models.CharField(blank=True, max_length=200)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(default=0)),
                ("about", models.JSONField(null=True)),
                ("body", models.BinaryField(default=b"")),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="elicitation.project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("subject", "version"), name="one_job_for_one_content")],
            },
        ),
    ]
