import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0024_report_text"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="fails",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="item",
            name="pass_mark",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="item",
            name="withdrawn",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="project",
            name="hide_others",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="project",
            name="locks",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="requirements",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="show_values",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="project",
            name="written_reasons",
            field=models.CharField(default="none", max_length=12),
        ),
        migrations.CreateModel(
            name="AgreedScore",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("low", models.FloatField()),
                ("likely", models.FloatField()),
                ("high", models.FloatField()),
                ("reason", models.TextField(blank=True)),
                ("scores", models.JSONField(default=dict)),
                (
                    "alternative",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.alternative"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elicitation.criterion",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("criterion", "alternative"), name="one_agreed_score"),
                    models.CheckConstraint(
                        condition=models.Q(("likely__range", (models.F("low"), models.F("high")))),
                        name="agreed_score_is_ordered",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reason",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(blank=True)),
                ("too_long", models.TextField(blank=True)),
                ("stamp", models.BigIntegerField(default=0)),
                (
                    "alternative",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.alternative"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.criterion"
                    ),
                ),
                (
                    "expert",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elicitation.expert",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("expert", "criterion", "alternative"), name="one_reason")
                ],
            },
        ),
    ]
