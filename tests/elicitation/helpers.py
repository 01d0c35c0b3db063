import html
import re

from django.test import Client
from django.urls import reverse

from elicitation.store.loading import load
from elicitation.store.saving import now_stamp


def url(route, row, *more):
    return reverse(route, args=[row.pk, *more])


def text(response):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", response.content.decode())).split())


def item(row, name):
    return row.items.get(name=name).pk


def value(row):
    row.refresh_from_db()
    return load(row).project


class Answering:
    """An expert's browser, as the autosave script speaks to the server."""

    def __init__(self, row, name=None):
        self.row, self.client = row, Client()
        self.expert = row.experts.get(name=name) if name else row.experts.first()
        self.home = f"/q/{self.expert.token}/"
        self.ids = dict(row.items.values_list("name", "pk"))

    def page(self, kind, criterion=None):
        return f"{self.home}{kind}/{self.ids.get(criterion, 0)}/"

    def save(self, page, unit, values, at=None):
        fields = {f"{unit}.{place}": given for place, given in enumerate(values)}
        return self.client.post(page, {**fields, f"at.{unit}": at or now_stamp()}, headers={"HX-Request": "true"})

    def rate(self, criterion, alternative, *typed, at=None):
        return self.save(self.page("ratings", criterion), f"rate-{self.ids[alternative]}", typed, at)

    def pair(self, criterion, more, less, answer, at=None):
        page = self.page("references" if criterion else "importance", criterion)
        return self.save(page, f"pair-{self.ids[more]}-{self.ids[less]}", [answer], at)

    @property
    def answers(self):
        return next(expert for expert in value(self.row).experts if expert.name == self.expert.name)
