"""The filter on a project's history."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import QueryDict

from elicitation import models
from solver.project.value import ListKind


class HistoryFilter(forms.Form):
    alternative = forms.TypedChoiceField(required=False, coerce=int)
    criterion = forms.TypedChoiceField(required=False, coerce=int)
    person = forms.ChoiceField(required=False)

    def __init__(self, data: QueryDict, row: models.Project) -> None:
        super().__init__(data)
        items = row.items.order_by("position").values_list("pk", "name")
        analysts = User.objects.filter(pk__in=row.events.order_by().values("user")).order_by("username")
        people = [(f"expert-{pk}", name) for pk, name in row.experts.values_list("pk", "name")]
        people += [(f"analyst-{pk}", name) for pk, name in analysts.values_list("pk", "username")]
        self._offer("alternative", list(items.filter(kind=ListKind.ALTERNATIVES)))
        self._offer("criterion", list(items.filter(kind=ListKind.CRITERIA)))
        self._offer("person", people)
        if row.is_for_bids:
            self.fields["alternative"].label = "Bid"

    def _offer(self, name: str, choices: list[Any]) -> None:
        field: Any = self.fields[name]
        field.choices = [("", "All"), *choices]

    @property
    def chosen(self) -> dict[str, Any]:
        """What is asked for. Something that is no longer in the project is ignored."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}

    def narrow(self, events: QuerySet[models.Event]) -> QuerySet[models.Event]:
        chosen = self.chosen
        for pk in filter(None, [chosen.get("alternative"), chosen.get("criterion")]):
            events = events.filter(Q(criterion_id=pk) | Q(item_id=pk) | Q(other_item_id=pk))
        kind, _, person = chosen.get("person", "").partition("-")
        if kind == "expert":
            return events.filter(expert_id=person)
        return events.filter(user_id=person) if kind == "analyst" else events
