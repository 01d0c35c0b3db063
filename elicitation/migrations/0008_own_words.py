from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0007_short"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="language",
            field=models.CharField(blank=True, max_length=12),
        ),
        migrations.AddField(
            model_name="project",
            name="former_answer_scales",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="project",
            name="language",
            field=models.CharField(blank=True, max_length=12),
        ),
        migrations.AddField(
            model_name="project",
            name="wording",
            field=models.JSONField(default=dict),
        ),
    ]
