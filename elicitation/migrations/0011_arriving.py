from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0010_jobs"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="is_arriving",
            field=models.BooleanField(default=False),
        ),
    ]
