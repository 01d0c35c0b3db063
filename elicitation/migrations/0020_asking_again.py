from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0019_fair_jobs"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="address_changed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="expert",
            name="has_new_questions",
            field=models.BooleanField(default=False),
        ),
    ]
