from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0008_own_words"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="facts",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="project",
            name="choice",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="project",
            name="fact_names",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="chosen",
            field=models.JSONField(null=True),
        ),
    ]
