from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0016_submitted"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="erased",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="project",
            name="erasures",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="project",
            name="original",
            field=models.UUIDField(null=True),
        ),
    ]
