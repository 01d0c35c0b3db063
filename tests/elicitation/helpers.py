import csv
import html
import io
import re
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from elicitation.results.cache import result_cache
from elicitation.store.loading import load
from elicitation.store.saving import now_stamp
from solver.solve import solve


def url(route, row, *more):
    return reverse(route, args=[row.pk, *more])


def text(response):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", response.content.decode())).split())


def forecast_in(response, title, number=0):
    """A table of a confirmation's forecast, as {name: its other cells}. None where the page has no such table."""
    tables = re.findall(f'aria-label="Table: {title}".*?</table>', response.content.decode(), re.DOTALL)
    if len(tables) <= number:
        return None
    rows = {}
    for name, rest in re.findall("<tr><td><bdi>(.*?)</bdi></td>(.*?)</tr>", tables[number]):
        cells = re.findall('<td class="number">≈?(.*?)</td>', rest)
        rows[html.unescape(name)] = [None if cell == "–" else float(cell) for cell in cells]
    return rows


def item(row, name):
    return row.items.get(name=name).pk


def value(row):
    row.refresh_from_db()
    return load(row).project


def weights_of(row):
    result = solve(value(row))
    return dict(zip((leaf.name for leaf in result.project.leaves), result.panel.leaf_weights, strict=True))


def scores_of(row):
    result = solve(value(row))
    return dict(zip(result.project.alternative_names, result.panel.scores, strict=True))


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

    def basis(self, page):
        """What the page shows now, as it would send it back."""
        return form_fields(self.client.get(page))["basis"]

    def finish(self, page, step=2):
        """Answers every open question on a comparison's page."""
        fields = form_fields(self.client.get(page))
        for key, stored in fields.items():
            if key.startswith("was.pair-") and not stored:
                self.save(page, key.removeprefix("was."), [step], basis=fields["basis"])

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
    result_cache.clear()


def figures_url(row):
    """The results page with every table and warning in full."""
    return url("results-page", row, "figures")


def record_of(client, row, **wanted):
    """The downloaded history as (who, what, old, new), the earliest first."""
    content = client.get(url("history", row), {"format": "csv", **wanted}).content.decode("utf-8-sig")
    return [(line["Who"], line["What"], line["Old"], line["New"]) for line in csv.DictReader(io.StringIO(content))]


def upload_text(client, address, name, content):
    preview = client.post(address, {"file": SimpleUploadedFile(name, content.encode())})["Location"]
    shown = client.get(preview).content.decode().partition('name="confirm" value="')[2].partition('"')[0]
    return client.post(preview, {"confirm": shown})
