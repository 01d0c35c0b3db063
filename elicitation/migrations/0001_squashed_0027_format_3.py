"""Makes a new database in one step, which is quicker. One that has begun the migrations below goes on with them."""

import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import elicitation.models.fields
import elicitation.models.projects


class Migration(migrations.Migration):
    initial = True

    replaces = [
        ("elicitation", "0001_initial"),
        ("elicitation", "0002_format_2"),
        ("elicitation", "0003_pin_figures"),
        ("elicitation", "0004_lasting_keys"),
        ("elicitation", "0005_profiles"),
        ("elicitation", "0006_rounds"),
        ("elicitation", "0007_short"),
        ("elicitation", "0008_own_words"),
        ("elicitation", "0009_choice"),
        ("elicitation", "0010_jobs"),
        ("elicitation", "0011_arriving"),
        ("elicitation", "0012_last_complete"),
        ("elicitation", "0013_keep_snapshots"),
        ("elicitation", "0014_stamps_of_fields"),
        ("elicitation", "0015_left_out"),
        ("elicitation", "0016_submitted"),
        ("elicitation", "0017_erasure"),
        ("elicitation", "0018_mark_the_erased"),
        ("elicitation", "0019_fair_jobs"),
        ("elicitation", "0020_asking_again"),
        ("elicitation", "0021_repeated_requests"),
        ("elicitation", "0022_usual_names"),
        ("elicitation", "0023_fixed_scales"),
        ("elicitation", "0024_report_text"),
        ("elicitation", "0025_evaluating_bids"),
        ("elicitation", "0026_figures_in_history"),
        ("elicitation", "0027_screening_and_rooms"),
    ]

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(db_index=True, max_length=64)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Expert",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(blank=True, default=elicitation.models.projects.new_key, max_length=16)),
                ("name", models.CharField(max_length=200)),
                ("email", models.CharField(blank=True, max_length=200)),
                ("group", models.CharField(blank=True, max_length=200)),
                ("weight", models.FloatField(default=1)),
                ("included", models.BooleanField(default=True)),
                ("left_out", models.JSONField(default=list)),
                ("weighs", models.BooleanField(default=True)),
                ("judges", models.JSONField(null=True)),
                ("cannot_judge", models.JSONField(default=dict)),
                ("brought_back", models.JSONField(default=list)),
                ("expected_questions", models.PositiveIntegerField(null=True)),
                ("profile", models.JSONField(default=dict)),
                ("language", models.CharField(blank=True, max_length=12)),
                ("consented", models.DateTimeField(null=True)),
                ("submitted", models.CharField(blank=True, max_length=200)),
                ("entered_by", models.JSONField(default=list)),
                ("token", models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True)),
                ("revoked", models.BooleanField(default=False)),
                ("erased", models.BooleanField(default=False)),
                ("self_enrolled", models.BooleanField(default=False)),
                ("mailed", models.DateTimeField(null=True)),
                ("mail_due", models.BooleanField(default=False)),
                ("address_changed", models.BooleanField(default=False)),
                ("has_new_questions", models.BooleanField(default=False)),
                ("last_activity", models.DateTimeField(null=True)),
                ("last_step", models.CharField(blank=True, max_length=40)),
                ("reviewed", models.JSONField(default=list)),
                ("finished_stage", models.CharField(blank=True, max_length=12)),
                ("sent", models.DateTimeField(null=True)),
                ("version", elicitation.models.fields.VersionField(default="", max_length=16)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("time", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True)),
                ("note", models.CharField(blank=True, max_length=200)),
                ("administrator", models.BooleanField(default=False)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Solution",
            fields=[
                ("key", models.CharField(max_length=120, primary_key=True, serialize=False)),
                ("weights", models.JSONField()),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("key", models.CharField(max_length=32, primary_key=True, serialize=False)),
                ("location", models.TextField(blank=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Item",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(blank=True, default=elicitation.models.projects.new_key, max_length=16)),
                ("kind", models.CharField(max_length=12)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                ("position", models.PositiveIntegerField()),
                ("unit", models.CharField(blank=True, max_length=200)),
                ("better", models.CharField(blank=True, max_length=6)),
                ("compared", models.BooleanField(default=False)),
                ("weight", models.FloatField(null=True)),
                ("worth", models.JSONField(null=True)),
                ("facts", models.JSONField(default=dict)),
                ("pass_mark", models.FloatField(null=True)),
                ("fails", models.JSONField(null=True)),
                ("withdrawn", models.TextField(blank=True)),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="children",
                        to="elicitation.item",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("part", models.PositiveSmallIntegerField()),
                ("references", models.JSONField(default=list)),
                ("figures", models.JSONField(default=dict)),
                ("asked_as", models.CharField(blank=True, max_length=8)),
                ("stamp", models.BigIntegerField(default=0)),
                ("worst_stamp", models.BigIntegerField(null=True)),
                ("first", models.JSONField(null=True)),
                ("last_complete", models.JSONField(null=True)),
                ("kept", models.CharField(blank=True, max_length=16)),
                ("reason", models.TextField(blank=True)),
                ("reason_stamp", models.BigIntegerField(default=0)),
                (
                    "expert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.expert"
                    ),
                ),
                (
                    "best",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="elicitation.item"
                    ),
                ),
                (
                    "worst",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="elicitation.item"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Alternative",
            fields=[],
            options={
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("elicitation.item",),
        ),
        migrations.CreateModel(
            name="Criterion",
            fields=[],
            options={
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("elicitation.item",),
        ),
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("uid", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("title", models.TextField()),
                ("description", models.TextField(blank=True)),
                ("introduction", models.TextField(blank=True)),
                ("scale_low", models.FloatField(default=1)),
                ("scale_high", models.FloatField(default=100)),
                ("former_scales", models.JSONField(default=dict)),
                ("references", models.PositiveSmallIntegerField(default=5)),
                ("shortlist", models.PositiveIntegerField(default=5)),
                ("method", models.CharField(default="fuzzy-linear", max_length=20)),
                ("levels", models.CharField(default="129", max_length=10)),
                ("equal_ties", models.BooleanField(default=True)),
                ("every_answer", models.BooleanField(default=False)),
                ("short", models.BooleanField(default=False)),
                ("scoring", models.CharField(default="references", max_length=12)),
                ("described_scores", models.JSONField(default=list)),
                ("kind", models.CharField(default="panel", max_length=12)),
                ("follows_lists", models.BooleanField(default=False)),
                ("pooling", models.CharField(default="arithmetic", max_length=12)),
                ("answer_scale", models.JSONField(null=True)),
                ("former_answer_scales", models.JSONField(default=dict)),
                ("rating_words", models.JSONField(null=True)),
                ("wording", models.JSONField(default=dict)),
                ("report", models.JSONField(default=dict)),
                ("language", models.CharField(blank=True, max_length=12)),
                ("fact_names", models.JSONField(default=list)),
                ("choice", models.JSONField(default=dict)),
                ("consent", models.TextField(blank=True)),
                ("questions", models.JSONField(default=list)),
                ("requirements", models.JSONField(default=list)),
                ("written_reasons", models.CharField(default="none", max_length=12)),
                ("show_values", models.BooleanField(default=False)),
                ("hide_others", models.BooleanField(default=False)),
                ("locks", models.JSONField(default=list)),
                ("require_consistency", models.BooleanField(default=False)),
                ("show_own_result", models.BooleanField(default=False)),
                ("closed", models.BooleanField(default=False)),
                ("round", models.PositiveSmallIntegerField(default=1)),
                ("round_closed", models.BooleanField(default=False)),
                ("left_out_together", models.JSONField(default=dict)),
                (
                    "enrolment_token",
                    models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True),
                ),
                ("enrolment_open", models.BooleanField(default=False)),
                ("enrolment_cap", models.PositiveIntegerField(default=30)),
                ("screening_rule", models.CharField(default="share", max_length=12)),
                ("range_threshold", models.FloatField(null=True)),
                ("proposed_list", models.CharField(blank=True, max_length=12)),
                ("stage", models.CharField(blank=True, max_length=12)),
                ("room_code", models.CharField(blank=True, max_length=12, null=True, unique=True)),
                ("screen_code", models.CharField(blank=True, max_length=20, null=True, unique=True)),
                ("door_open", models.BooleanField(default=True)),
                ("revealed", models.BooleanField(default=False)),
                ("moves", models.PositiveIntegerField(default=0)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("deleted", models.DateTimeField(null=True)),
                ("is_staged", models.BooleanField(default=False)),
                ("original", models.UUIDField(null=True)),
                ("erasures", models.PositiveIntegerField(default=0)),
                ("version", elicitation.models.fields.VersionField(default="", max_length=16)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="projects",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("can_edit", models.BooleanField(default=False)),
                ("user", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="elicitation.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True)),
                ("subject", models.CharField(db_index=True, max_length=32)),
                ("version", models.CharField(max_length=32)),
                ("requester", models.CharField(default="", max_length=24)),
                ("function", models.CharField(max_length=200)),
                ("arguments", models.JSONField()),
                ("queue", models.CharField(max_length=12)),
                (
                    "state",
                    models.CharField(
                        choices=[("queued", "Queued"), ("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        db_index=True,
                        default="queued",
                        max_length=8,
                    ),
                ),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("interruptions", models.PositiveSmallIntegerField(default=0)),
                ("heartbeat", models.DateTimeField(default=django.utils.timezone.now)),
                ("awaited", models.DateTimeField(null=True)),
                ("label", models.CharField(blank=True, max_length=200)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(default=0)),
                ("about", models.JSONField(null=True)),
                ("body", models.BinaryField(default=b"")),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="elicitation.project",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="item",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="items", to="elicitation.project"
            ),
        ),
        migrations.AddField(
            model_name="expert",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="experts", to="elicitation.project"
            ),
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("old_figure", models.TextField(blank=True)),
                ("new_figure", models.TextField(blank=True)),
                ("is_written", models.BooleanField(default=False)),
                ("entry_id", models.BigIntegerField(null=True)),
                ("criterion_id", models.BigIntegerField(null=True)),
                ("item_id", models.BigIntegerField(null=True)),
                ("other_item_id", models.BigIntegerField(null=True)),
                ("typing_began", models.BigIntegerField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "expert",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="events",
                        to="elicitation.expert",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="events", to="elicitation.project"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Candidate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                ("kind", models.CharField(default="criteria", max_length=12)),
                ("group", models.CharField(blank=True, max_length=200)),
                ("verdict", models.CharField(default="none", max_length=12)),
                ("note", models.TextField(blank=True)),
                ("earlier", models.JSONField(default=list)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="candidates", to="elicitation.project"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=12)),
                ("box", models.PositiveSmallIntegerField()),
                ("text", models.CharField(blank=True, max_length=200)),
                ("handled", models.BooleanField(default=False)),
                ("stamp", models.BigIntegerField(default=0)),
                ("expert", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="elicitation.expert")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Relevance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("answer", models.PositiveSmallIntegerField(null=True)),
                ("stamp", models.BigIntegerField(default=0)),
                ("comment", models.TextField(blank=True)),
                ("comment_stamp", models.BigIntegerField(default=0)),
                (
                    "candidate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="ratings", to="elicitation.candidate"
                    ),
                ),
                (
                    "expert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="relevance_rows",
                        to="elicitation.expert",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("document", models.TextField()),
                ("solutions", models.JSONField()),
                ("chosen", models.JSONField(null=True)),
                ("expert_ids", models.JSONField()),
                ("item_ids", models.JSONField(default=dict)),
                ("round", models.PositiveSmallIntegerField(null=True)),
                ("round_closed", models.BooleanField(default=False)),
                ("token", models.CharField(default=elicitation.models.projects.new_token, max_length=32, unique=True)),
                ("shared", models.BooleanField(default=False)),
                ("shows_names", models.BooleanField(default=False)),
                ("version", elicitation.models.fields.VersionField(default="", max_length=16)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="snapshots", to="elicitation.project"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("data", models.BinaryField()),
                ("choices", models.JSONField(default=dict)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "project",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to="elicitation.project",
                    ),
                ),
                ("user", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("value", models.PositiveSmallIntegerField()),
                ("second", models.PositiveSmallIntegerField(null=True)),
                ("stamp", models.BigIntegerField(default=0)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="answers", to="elicitation.comparison"
                    ),
                ),
                (
                    "less",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.item"
                    ),
                ),
                (
                    "more",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.item"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("comparison", "more", "less"), name="one_answer"),
                    models.CheckConstraint(condition=models.Q(("value__range", (1, 9))), name="answer_on_scale"),
                    models.CheckConstraint(
                        condition=models.Q(("second__range", (1, 9))), name="second_answer_on_scale"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Spread",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("value", models.FloatField(null=True)),
                ("stamp", models.BigIntegerField(default=0)),
                (
                    "expert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.expert"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.criterion"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Reason",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(blank=True)),
                ("too_long", models.TextField(blank=True)),
                ("stamp", models.BigIntegerField(default=0)),
                (
                    "expert",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elicitation.expert",
                    ),
                ),
                (
                    "alternative",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.alternative"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.criterion"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("low", models.FloatField(null=True)),
                ("likely", models.FloatField(null=True)),
                ("high", models.FloatField(null=True)),
                ("typed", models.JSONField(null=True)),
                ("is_refused", models.BooleanField(default=False)),
                ("stamp", models.BigIntegerField(default=0)),
                ("box_stamps", models.JSONField(null=True)),
                (
                    "expert",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elicitation.expert",
                    ),
                ),
                (
                    "alternative",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.alternative"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.criterion"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="comparison",
            name="criterion",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.criterion"
            ),
        ),
        migrations.CreateModel(
            name="AgreedScore",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("low", models.FloatField()),
                ("likely", models.FloatField()),
                ("high", models.FloatField()),
                ("reason", models.TextField(blank=True)),
                ("scores", models.JSONField(default=dict)),
                (
                    "alternative",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elicitation.alternative"
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elicitation.criterion",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="project",
            constraint=models.CheckConstraint(
                condition=models.Q(("scale_low__lt", models.F("scale_high"))), name="scale_rises"
            ),
        ),
        migrations.AddConstraint(
            model_name="project",
            constraint=models.CheckConstraint(
                condition=models.Q(("references__range", (2, 9))), name="references_within_limits"
            ),
        ),
        migrations.AddConstraint(
            model_name="project",
            constraint=models.CheckConstraint(condition=models.Q(("shortlist__gte", 1)), name="shortlist_not_empty"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("project", "user"), name="one_membership"),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.UniqueConstraint(fields=("subject", "version"), name="one_job_for_one_content"),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.UniqueConstraint(fields=("project", "kind", "name"), name="unique_item_name"),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(condition=models.Q(("name", ""), _negated=True), name="item_is_named"),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("better__in", ["", "higher", "lower"]), ("kind", "criteria")),
                    models.Q(("better", ""), ("kind", "alternatives"), ("parent", None)),
                    _connector="OR",
                ),
                name="item_fits_its_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(
                condition=models.Q(("compared", False), ("better", ""), _connector="OR"),
                name="compared_is_not_measured",
            ),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.CheckConstraint(condition=models.Q(("weight__gte", 0)), name="typed_weight_not_negative"),
        ),
        migrations.AddConstraint(
            model_name="expert",
            constraint=models.UniqueConstraint(fields=("project", "name"), name="unique_expert_name"),
        ),
        migrations.AddConstraint(
            model_name="expert",
            constraint=models.CheckConstraint(condition=models.Q(("weight__gt", 0)), name="expert_weight_above_zero"),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                condition=models.Q(("typing_began__isnull", False)), fields=["typing_began"], name="event_by_typing"
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(
                condition=models.Q(("entry_id__isnull", False)), fields=["entry_id"], name="event_by_entry"
            ),
        ),
        migrations.AddConstraint(
            model_name="candidate",
            constraint=models.UniqueConstraint(fields=("project", "name"), name="unique_candidate_name"),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.UniqueConstraint(fields=("expert", "kind", "box"), name="one_proposal_a_box"),
        ),
        migrations.AddConstraint(
            model_name="proposal",
            constraint=models.CheckConstraint(condition=models.Q(("box__lt", 10)), name="proposals_within_limit"),
        ),
        migrations.AddConstraint(
            model_name="relevance",
            constraint=models.UniqueConstraint(fields=("expert", "candidate"), name="one_relevance"),
        ),
        migrations.AddConstraint(
            model_name="relevance",
            constraint=models.CheckConstraint(
                condition=models.Q(("answer__range", (1, 5))), name="relevance_within_scale"
            ),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(fields=("project", "round"), name="one_snapshot_a_round"),
        ),
        migrations.AddConstraint(
            model_name="spread",
            constraint=models.UniqueConstraint(fields=("expert", "criterion"), name="one_spread"),
        ),
        migrations.AddConstraint(
            model_name="spread",
            constraint=models.CheckConstraint(condition=models.Q(("value__gte", 0)), name="spread_not_negative"),
        ),
        migrations.AddConstraint(
            model_name="reason",
            constraint=models.UniqueConstraint(fields=("expert", "criterion", "alternative"), name="one_reason"),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(fields=("expert", "criterion", "alternative"), name="one_rating"),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(
                condition=models.Q(("expert", None)), fields=("criterion", "alternative"), name="one_value"
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("high", None), ("likely", None), ("low", None)),
                    models.Q(
                        ("high__isnull", False),
                        ("likely__isnull", False),
                        ("likely__range", (models.F("low"), models.F("high"))),
                        ("low__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="rating_is_ordered",
            ),
        ),
        migrations.AddConstraint(
            model_name="comparison",
            constraint=models.UniqueConstraint(fields=("expert", "part", "criterion"), name="one_comparison"),
        ),
        migrations.AddConstraint(
            model_name="comparison",
            constraint=models.UniqueConstraint(
                condition=models.Q(("criterion", None)), fields=("expert",), name="one_top_comparison"
            ),
        ),
        migrations.AddConstraint(
            model_name="comparison",
            constraint=models.CheckConstraint(
                condition=models.Q(("part", 1), models.Q(("criterion__isnull", False), ("part", 3)), _connector="OR"),
                name="known_part",
            ),
        ),
        migrations.AddConstraint(
            model_name="comparison",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("best", None),
                    ("worst", None),
                    ("best__lt", models.F("worst")),
                    ("best__gt", models.F("worst")),
                    _connector="OR",
                ),
                name="best_is_not_worst",
            ),
        ),
        migrations.AddConstraint(
            model_name="agreedscore",
            constraint=models.UniqueConstraint(fields=("criterion", "alternative"), name="one_agreed_score"),
        ),
        migrations.AddConstraint(
            model_name="agreedscore",
            constraint=models.CheckConstraint(
                condition=models.Q(("likely__range", (models.F("low"), models.F("high")))),
                name="agreed_score_is_ordered",
            ),
        ),
    ]
