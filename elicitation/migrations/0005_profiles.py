from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0004_lasting_keys"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="consented",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="expert",
            name="entered_by",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="expert",
            name="profile",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="project",
            name="consent",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="project",
            name="questions",
            field=models.JSONField(default=list),
        ),
    ]
