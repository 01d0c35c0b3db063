from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="answer",
            name="second",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="comparison",
            name="asked_as",
            field=models.CharField(blank=True, max_length=8),
        ),
        migrations.AddField(
            model_name="comparison",
            name="figures",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="expert",
            name="cannot_judge",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="expert",
            name="judges",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="expert",
            name="weighs",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="item",
            name="compared",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="item",
            name="weight",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="project",
            name="answer_scale",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="project",
            name="every_answer",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="project",
            name="pooling",
            field=models.CharField(default="arithmetic", max_length=12),
        ),
        migrations.AddField(
            model_name="project",
            name="rating_words",
            field=models.JSONField(null=True),
        ),
        migrations.AddConstraint(
            model_name="answer",
            constraint=models.CheckConstraint(
                condition=models.Q(("second__range", (1, 9))), name="second_answer_on_scale"
            ),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(
                condition=models.Q(("compared", False), ("better", ""), _connector="OR"),
                name="compared_is_not_measured",
            ),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(condition=models.Q(("weight__gte", 0)), name="typed_weight_not_negative"),
        ),
    ]
