from collections.abc import Callable

from django.contrib.auth import views as auth
from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import TemplateView

from elicitation.access import View, expert_link, interview
from elicitation.results import sources
from elicitation.results.paper_choice import ALL_LETTERS
from elicitation.views import (
    accounts,
    assignments,
    candidates,
    comparisons,
    confirmation,
    enrolment,
    exclusions,
    experts,
    facts,
    history,
    jobs,
    limits,
    lists,
    locking,
    manual,
    moderation,
    papers,
    projects,
    questionnaire,
    questions,
    ratings,
    reordering,
    requirements,
    results,
    room,
    room_joining,
    room_screen,
    rounds,
    score_grid,
    screening,
    settings,
    snapshots,
    stages,
    uploads,
    withdrawals,
    wording,
    worth,
)
from solver.project.parts import Part
from solver.project.value import ListKind


def results_from(source: Callable[[View], View], name: str) -> list[URLPattern]:
    return [
        path("", source(results.page), name=name),
        path("workbook.xlsx", source(results.workbook), name=f"{name}-workbook"),
        path("report.docx", source(results.paper), {"file_format": "docx"}, name=f"{name}-docx"),
        path("report.zip", source(results.paper), {"file_format": "latex"}, name=f"{name}-latex"),
        path("letters.zip", source(results.paper), {"file_format": ALL_LETTERS}, name=f"{name}-letters"),
        path("report/choose/", source(papers.choose), name=f"{name}-paper"),
        path("model.lp", source(results.model), name=f"{name}-model"),
        path("charts/<slug:name>.<slug:image_format>", source(results.chart), name=f"{name}-chart"),
        path("<slug:slug>/", source(results.page), name=f"{name}-page"),
    ]


def questionnaire_by(access: Callable[[View], View], prefix: str = "") -> list[URLPattern]:
    def page(view: View) -> View:
        return access(questionnaire.after_consent(view))

    return [
        path("", page(questionnaire.home), name=f"{prefix}questionnaire"),
        path("welcome/", access(questionnaire.welcome), name=f"{prefix}welcome"),
        path("language/", access(questionnaire.language), name=f"{prefix}language"),
        path("about/", page(questionnaire.about), name=f"{prefix}about"),
        path("propose/", page(stages.propose), name=f"{prefix}propose"),
        path("screen/", page(stages.screen), name=f"{prefix}relevance"),
        path(
            "importance/<int:criterion_id>/",
            page(stages.in_its_stage(comparisons.comparison, Part.IMPORTANCE)),
            {"part": Part.IMPORTANCE},
            name=f"{prefix}part-1",
        ),
        path(
            "ratings/<int:criterion_id>/",
            page(stages.in_its_stage(ratings.ratings, Part.RATINGS)),
            name=f"{prefix}part-2",
        ),
        path(
            "references/<int:criterion_id>/",
            page(stages.in_its_stage(comparisons.comparison, Part.REFERENCES)),
            {"part": Part.REFERENCES},
            name=f"{prefix}part-3",
        ),
        path("set-aside/", page(questionnaire.aside), name=f"{prefix}set-aside"),
        path("questionnaire.xlsx", page(questionnaire.workbook), name=f"{prefix}own-workbook"),
        path("review/", page(questionnaire.review), name=f"{prefix}review"),
    ]


def account_page(name: str) -> str:
    return f"elicitation/accounts/{name}.html"


of_a_project: list[URLPattern | URLResolver] = [
    path("", experts.dashboard, name="project"),
    path("criteria/", lists.items, {"kind": ListKind.CRITERIA}, name="criteria"),
    path("criteria/weights/", lists.weights, name="weights"),
    path("criteria/compared/", lists.compare_directly, name="compare-directly"),
    path("alternatives/", lists.items, {"kind": ListKind.ALTERNATIVES}, name="alternatives"),
    path("alternatives/facts/", facts.facts, name="facts"),
    path("forecasts/<slug:token>/", confirmation.forecast, name="forecast"),
    path("limits/", limits.limits, name="limits"),
    path("items/<int:item_id>/", lists.edit, name="item"),
    path("items/<int:item_id>/remove/", lists.remove, name="item-remove"),
    path("items/<int:item_id>/move/", reordering.move, name="item-move"),
    path("items/<int:item_id>/values/", lists.values, name="item-values"),
    path("items/<int:item_id>/worth/", worth.worth, name="item-worth"),
    path("items/<int:item_id>/withdraw/", withdrawals.withdraw, name="item-withdraw"),
    path("requirements/", requirements.requirements, name="requirements"),
    path("requirements/<slug:key>/", requirements.requirement, name="requirement"),
    path("candidates/", candidates.candidates, name="candidates"),
    path("candidates/<int:candidate_id>/", candidates.candidate, name="candidate"),
    path("candidates/asking/", candidates.ask, name="ask"),
    path("screening/", screening.screening, name="screening"),
    path("room/", room.room, name="room"),
    path("room/act/", room.act, name="room-act"),
    path("lock/", locking.lock, name="lock"),
    path("moderation/", moderation.first_criterion, name="moderation"),
    path("moderation/<int:criterion_id>/", moderation.moderation, name="moderation-of"),
    path("experts/", experts.whole_panel, name="panel"),
    path("experts/links/", experts.links, name="links"),
    path("experts/parts/", assignments.parts, name="parts"),
    path("experts/questions/", questions.questions, name="questions"),
    path("experts/questions/<slug:key>/", questions.question, name="question"),
    path("experts/rounds/", rounds.rounds, name="rounds"),
    path("experts/<int:expert_id>/", experts.expert, name="expert"),
    path("experts/<int:expert_id>/act/", experts.act, name="expert-act"),
    path("experts/<int:expert_id>/comparisons/", exclusions.comparison, name="expert-comparison"),
    path("experts/<int:expert_id>/questionnaire.xlsx", experts.workbook, name="expert-workbook"),
    path("experts/<int:expert_id>/references/<int:criterion_id>/", experts.references, name="references"),
    path("experts/<int:expert_id>/interview/", include(questionnaire_by(interview, "interview-"))),
    path(
        "experts/<int:expert_id>/interview/scores/",
        interview(questionnaire.after_consent(score_grid.scores)),
        name="interview-scores",
    ),
    path("results/", include(results_from(sources.live, "results"))),
    path("snapshots/", snapshots.snapshots, name="snapshots"),
    path("snapshots/<int:snapshot_id>/", snapshots.act, name="snapshot-act"),
    path("snapshots/<int:snapshot_id>/results/", include(results_from(sources.snapshot, "snapshot"))),
    path("files/", projects.files, name="files"),
    path("upload/", uploads.into_project, name="project-upload"),
    path("settings/", settings.settings, name="settings"),
    path("settings/every-answer/", settings.every_answer, name="every-answer"),
    path("settings/fixed-scale/", settings.fixed_scale, name="scoring"),
    path("settings/wording/", wording.wording, name="wording"),
    path("sharing/", projects.sharing, name="sharing"),
    path("history/", history.history, name="history"),
    path("copy/", projects.copy, name="copy"),
    path("delete/", projects.delete, name="delete"),
    path("recover/", projects.recover, name="recover"),
]
urlpatterns = [
    path("", projects.projects, name="projects"),
    path("projects/new/", projects.new, name="new"),
    path("projects/<int:pk>/", include(of_a_project)),
    path("examples/<slug:name>/", projects.example, name="example"),
    path("jobs/<slug:token>/", jobs.follow, name="job"),
    path("uploads/", uploads.as_new_project, name="upload"),
    path("uploads/templates/<slug:name>.xlsx", uploads.template, name="template"),
    path("uploads/<int:upload_id>/", uploads.preview, name="preview"),
    path("uploads/<int:upload_id>/forecast/", uploads.forecast, name="upload-forecast"),
    path("q/<slug:token>/", include(questionnaire_by(expert_link))),
    path("q/<slug:token>/follow/", stages.follow, name="follow"),
    path("r/", room_joining.enter_code, name="room-code"),
    path("r/<slug:code>/", room_joining.join, name="room-join"),
    path("s/<slug:screen_code>/", room_screen.screen, name="room-screen"),
    path("s/<slug:screen_code>/qr.svg", room_screen.qr_code, name="room-qr"),
    path("join/<slug:token>/", enrolment.join, name="join"),
    path("shared/<slug:token>/", include(results_from(sources.shared, "shared"))),
    path("invitation/<slug:token>/", accounts.invitation, name="invitation"),
    path("analysts/", accounts.analysts, name="analysts"),
    path("sign-in/", accounts.sign_in, name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    # Django's own views look these up by name.
    path("password/", auth.PasswordChangeView.as_view(template_name=account_page("password")), name="password_change"),
    path("password/changed/", accounts.password_changed, name="password_change_done"),
    path("password/reset/", accounts.password_changed, name="password_reset_complete"),
    path("forgotten/", accounts.forgotten_password, name="password_reset"),
    path("forgotten/sent/", TemplateView.as_view(template_name=account_page("reset_sent")), name="password_reset_done"),
    path(
        "reset/<uidb64>/<token>/",
        auth.PasswordResetConfirmView.as_view(template_name=account_page("password")),
        name="password_reset_confirm",
    ),
    path("help/", manual.contents, name="help"),
    path("help/images/<str:file_name>", manual.image, name="help-image"),
    path("help/<slug:topic>/", manual.topic, name="help-topic"),
    path("healthz", accounts.health, name="health"),
]
