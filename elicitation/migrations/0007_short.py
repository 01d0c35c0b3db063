from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0006_rounds"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="brought_back",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="expert",
            name="expected_questions",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="project",
            name="short",
            field=models.BooleanField(default=False),
        ),
    ]
