from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0018_mark_the_erased"),
    ]

    operations = [
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("heard", models.DateTimeField()),
            ],
        ),
        migrations.AddField(
            model_name="job",
            name="awaited",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="job",
            name="requester",
            field=models.CharField(default="", max_length=24),
        ),
    ]
