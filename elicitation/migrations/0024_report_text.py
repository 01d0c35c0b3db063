from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0023_fixed_scales"),
    ]

    operations = [
        migrations.AddField(
            model_name="project",
            name="report",
            field=models.JSONField(default=dict),
        ),
    ]
