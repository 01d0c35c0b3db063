from typing import Any

from django.db import migrations

MOVED_FUNCTIONS = {
    "elicitation.jobs.exporting.export": "elicitation.jobs.exports.export",
    "elicitation.jobs.freezing.freeze": "elicitation.results.snapshot_jobs.freeze",
    "elicitation.jobs.freezing.close_round": "elicitation.results.snapshot_jobs.close_round",
    "elicitation.jobs.mailing.send": "elicitation.panel.mail_job.send",
    "elicitation.questionnaire.implied.solve_comparison": "elicitation.questionnaire.implied_weights.solve_comparison",
    "elicitation.uploads.confirming.take_step": "elicitation.uploads.upload_step.take_step",
    "elicitation.uploads.confirming.forecast_upload": "elicitation.uploads.upload_step.forecast_upload",
}


def follow_moved_functions(apps: Any, schema_editor: Any) -> None:
    """Points the stored jobs, and the tasks that deliver them, at their functions' new paths."""
    jobs = apps.get_model("elicitation", "Job").objects
    for former, path in MOVED_FUNCTIONS.items():
        jobs.filter(function=former).update(function=path)
    # These made results pages and files. Whoever still waits for one asks for it again.
    jobs.filter(function="elicitation.results.making.make").delete()
    tasks = apps.get_model("django_tasks_database", "DBTaskResult").objects
    tasks.filter(task_path="elicitation.jobs.running.run_job").update(task_path="elicitation.jobs.runs.run_job")


class Migration(migrations.Migration):
    dependencies = [
        ("elicitation", "0021_repeated_requests"),
        ("django_tasks_database", "0021_conditional_partial_index_ordering"),
    ]

    operations = [
        migrations.RenameField("job", "heard", "heartbeat"),
        migrations.RenameField("job", "lane", "queue"),
        migrations.RenameField("heartbeat", "heard", "time"),
        migrations.RenameField("project", "is_arriving", "is_staged"),
        migrations.RunPython(follow_moved_functions),
    ]
