from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm, UserCreationForm
from django.contrib.auth.models import User
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from elicitation import models
from elicitation.forms.fields import NameField
from elicitation.forms.lists import NamedForm
from elicitation.store import throttle
from solver.project import size_limits
from solver.project.names import fold

RESETS_AN_HOUR = 3


class AccountForm(UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username", "email")
        labels = {"email": "Mail address"}
        help_texts = {"username": "", "email": "Optional. It lets you reset a lost password."}

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        self.fields["password1"].help_text = "At least 10 characters, and not a common one."
        self.fields["password2"].help_text = ""


class SignInForm(AuthenticationForm):
    def clean_username(self) -> str:
        """Gives the account's own spelling, so that “Tom” is “tom”, also for the count of wrong passwords."""
        typed: str = self.cleaned_data["username"]
        names = list(User.objects.values_list("username", flat=True))
        if typed in names:
            return typed
        return next((name for name in names if fold(name) == fold(typed)), typed)


class ForgottenForm(PasswordResetForm):
    def get_users(self, email: str) -> Iterator[Any]:
        """The accounts to mail, of those that have not asked too often.

        The limit is for each account, as a whole office may ask from one address. It shows on no page.
        """
        for user in super().get_users(email):
            if throttle.allows(throttle.RateLimit(f"reset {user.pk}", RESETS_AN_HOUR, timedelta(hours=1))):
                yield user


class InvitationForm(forms.Form):
    note = NameField(label="Who it is for")
    administrator = forms.BooleanField(required=False, label="They may invite others too")


class ShareForm(forms.Form):
    username = NameField(label="Their username")
    role = forms.ChoiceField(
        label="They may", initial="view", choices=[("view", "View"), ("edit", "Edit")], widget=forms.RadioSelect
    )

    def __init__(self, data: QueryDict | None, row: models.Project) -> None:
        super().__init__(data)
        self.row = row

    def clean_username(self) -> User:
        user = User.objects.filter(username__iexact=self.cleaned_data["username"], is_active=True).first()
        if user is None:
            raise forms.ValidationError("No analyst has this username. An administrator can invite them.")
        if user == self.row.owner:
            raise forms.ValidationError("That is the project's owner.")
        return user


class RoomJoinForm(NamedForm):
    name = NameField(label=_("Your name"))


class JoinForm(RoomJoinForm):
    email = forms.EmailField(required=False, max_length=size_limits.NAME_LENGTH, label=_("Mail address, for reminders"))
