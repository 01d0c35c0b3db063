from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from elicitation import models
from elicitation.forms.fields import NameField
from elicitation.forms.lists import NamedForm
from solver.project import limits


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


class JoinForm(NamedForm):
    name = NameField(label=_("Your name"))
    email = forms.EmailField(required=False, max_length=limits.NAME_LENGTH, label=_("Mail address, for reminders"))
