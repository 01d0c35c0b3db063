import html
import re
from html.parser import HTMLParser

from django.core.cache import cache
from django.test import Client
from django.urls import reverse

from elicitation.results import remembering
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

    def save(self, page, unit, values, at=None, client=None, **more):
        """A value of None is a field that was not touched."""
        fields = {f"{unit}.{place}": given for place, given in enumerate(values) if given is not None}
        if None in values:
            fields[f"only.{unit}"] = "yes"
        fields |= {f"at.{unit}": at or now_stamp(), **more}
        return (client or self.client).post(page, fields, headers={"HX-Request": "true"})

    def rate(self, criterion, alternative, *typed, at=None):
        return self.save(self.page("ratings", criterion), f"rate-{self.ids[alternative]}", typed, at)

    def pair(self, criterion, more, less, answer, at=None):
        page = self.page("references" if criterion else "importance", criterion)
        return self.save(page, f"pair-{self.ids[more]}-{self.ids[less]}", [answer], at)

    @property
    def answers(self):
        return next(expert for expert in value(self.row).experts if expert.name == self.expert.name)


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self.name = {}, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        is_off = given.get("type") in ("checkbox", "radio") and "checked" not in given
        if tag == "input" and "name" in given and not is_off:
            self.fields[given["name"]] = given.get("value", "on" if "checked" in given else "")
        elif tag in ("select", "textarea"):
            self.name = given["name"]
        elif tag == "option" and "selected" in given:
            self.fields[self.name] = given["value"]


def form_fields(response):
    """What a browser would send from this page, apart from its text areas."""
    parser = _Fields()
    parser.feed(response.content.decode())
    return parser.fields


def forget_results():
    """As another process would start."""
    remembering.forget()
    cache.clear()
