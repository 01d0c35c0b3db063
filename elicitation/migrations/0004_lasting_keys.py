"""Rows that exist keep an empty key, and so go on being known by their ids. Only new rows get a random one."""

from django.db import migrations, models

from elicitation.models.projects import new_key


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0003_pin_figures")]
    operations = [
        migrations.AddField("item", "key", models.CharField(blank=True, default="", max_length=16)),
        migrations.AddField("expert", "key", models.CharField(blank=True, default="", max_length=16)),
        migrations.AlterField("item", "key", models.CharField(blank=True, default=new_key, max_length=16)),
        migrations.AlterField("expert", "key", models.CharField(blank=True, default=new_key, max_length=16)),
        migrations.AddField("expert", "mail_due", models.BooleanField(default=False)),
        migrations.AddField("project", "former_scales", models.JSONField(default=dict)),
    ]
