"""Analysts' accounts, and the health check."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView, PasswordResetView
from django.db import DatabaseError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from elicitation.access import Request, administrator, closed_link
from elicitation.forms.accounts import AccountForm, ForgottenForm, InvitationForm, SignInForm
from elicitation.models import Invitation
from elicitation.panel import mail
from elicitation.panel.links import link, site_address
from elicitation.upkeep.health import health_problems
from solver.files.cells.numbers import parse_id

PAGES = "elicitation/accounts"


def sign_in(request: HttpRequest) -> HttpResponse:
    context = {"no_accounts": not User.objects.exists()}
    view = LoginView.as_view(template_name=f"{PAGES}/sign_in.html", form_class=SignInForm, extra_context=context)
    return view(request)  # type: ignore[return-value]


def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not mail.is_configured():
        return render(request, f"{PAGES}/forgotten.html")
    view = PasswordResetView.as_view(
        template_name=f"{PAGES}/forgotten.html",
        form_class=ForgottenForm,
        email_template_name="elicitation/mail/reset.txt",
        subject_template_name="elicitation/mail/reset_subject.txt",
        extra_email_context={"site": site_address(request)},
    )
    return view(request)  # type: ignore[return-value]


def password_changed(request: HttpRequest) -> HttpResponse:
    messages.success(request, "Your password is changed.")
    return redirect("projects")


def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = Invitation.valid().filter(token=token).first()
    form = AccountForm(request.POST or None)
    if invited and form.is_valid():
        with transaction.atomic():
            if Invitation.objects.filter(pk=invited.pk).delete()[0]:  # only one of two racing requests gets it
                form.instance.is_superuser = invited.administrator
                login(request, form.save(), backend="django.contrib.auth.backends.ModelBackend")
                return redirect("projects")
        invited = None
    if invited is None:
        return closed_link(request, "invitation", status=404)
    return render(request, f"{PAGES}/invitation.html", {"form": form})


@administrator
def analysts(request: Request) -> HttpResponse:
    form = InvitationForm(request.POST if "note" in request.POST else None)
    if form.is_valid():
        Invitation.objects.create(**form.cleaned_data)
    elif "withdraw" in request.POST:
        Invitation.objects.filter(pk=parse_id(request.POST.get("withdraw", ""))).delete()
    elif action := next((key for key in ("disable", "enable") if key in request.POST), None):
        others = User.objects.exclude(pk=request.user.pk)
        others.filter(pk=parse_id(request.POST.get(action, ""))).update(is_active=action == "enable")
    else:
        invitations = [(invited, link(request, "invitation", invited.token)) for invited in Invitation.valid()]
        context = {"form": form, "invitations": invitations, "analysts": User.objects.order_by("username")}
        return render(request, f"{PAGES}/analysts.html", context)
    return redirect("analysts")


def health(request: HttpRequest) -> HttpResponse:
    """Answers 200 while the database does. The body is “ok”, or else says what is wrong."""
    try:
        User.objects.exists()
        lines = health_problems() or ["ok"]
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", content_type="text/plain", status=503)
    return HttpResponse("\n".join(lines) + "\n", content_type="text/plain; charset=utf-8")
