"""Random edits by an analyst and experts, through the real routes.

After each, the results page must show what a fresh solve of the exported project gives, every answer that was
acknowledged must still be there, and a comparison that was once complete must still count. A confirmation's forecast
must be what then happens, and a removal must leave the ratios of each expert's other weights and priorities.
"""

import json
import random
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import weighpoint
from elicitation import models
from elicitation.questionnaire.basis import read_basis
from solver.errors import InputError
from solver.method.fuzzy import crisp_all
from solver.project.readiness import counted_comparison, counted_importance
from solver.solve import solve
from tests.builders import flat_project
from tests.elicitation.changes.test_forecasts import check_forecast
from tests.elicitation.helpers import Answering, figures_url, form_fields, item, scores_of, text, url, value, weights_of

pytestmark = [pytest.mark.slow, pytest.mark.database]


class Study:
    def __init__(self, owner, row, rng):
        self.owner, self.row, self.rng, self.count = owner, row, rng, 0
        self.ratings = {}  # by the ids of (expert, criterion, alternative): Likely
        self.pairs = {}  # by the ids of (expert, criterion, more, less): the step
        self.figures = {}  # by the ids of (expert, criterion): the figures that its answers were about
        self.complete = set()  # the ids of (expert, criterion) of each comparison that has counted
        self.seen = Counter()

    def _some_expert(self):
        return Answering(self.row, self.rng.choice(value(self.row).experts).name)

    def _fresh_name(self):
        self.count += 1
        return f"New {self.count}"

    def _score(self):
        low, high = value(self.row).scale
        return round(self.rng.uniform(low, high), 2)

    def rate(self):
        project, expert = value(self.row), self._some_expert()
        leaf = self.rng.choice(project.leaves)
        if leaf.compared:
            return
        missing = [name for name in project.alternative_names if name not in project.ratings(expert.answers, leaf)]
        for name in missing or [self.rng.choice(project.alternative_names)]:
            likely, unit = self._score(), f"rate-{expert.ids[name]}"
            if leaf.measured:
                page = url("item-values", self.row, expert.ids[leaf.name])
                reply = expert.save(page, unit, ["", likely, ""], client=self.owner)
            else:
                reply = expert.rate(leaf.name, name, "", likely, "")
            if reply.get("Weighpoint-Saved") == "yes":
                self.ratings[None if leaf.measured else expert.expert.pk, expert.ids[leaf.name], expert.ids[name]] = (
                    likely
                )

    def compare(self, stop=0.0):
        """Answers some of the questions that one page shows, and the open ones unless the expert stops."""
        expert = self._some_expert()
        leaf = self.rng.choice([None, *value(self.row).criterion])
        page = expert.page("references" if leaf else "importance", leaf)
        fields = form_fields(expert.client.get(page))
        for unit in [key[4:] for key in fields if key.startswith("was.pair-")]:
            if self.rng.random() < (0.7 if fields[f"was.{unit}"] else stop):
                continue
            step = self.rng.randint(1, 9)
            if expert.save(page, unit, [step], basis=fields["basis"]).get("Weighpoint-Saved") == "yes":
                self._answered_on(expert, leaf, read_basis(fields["basis"]))
                self.pairs[expert.expert.pk, expert.ids.get(leaf), *map(int, unit.split("-")[1:])] = step

    def compare_in_part(self):
        self.compare(stop=0.6)

    def _answered_on(self, expert, leaf, shown):
        """An answer on new figures takes the place of those about the old ones, which the last complete form holds."""
        place = expert.expert.pk, expert.ids.get(leaf)
        earlier = self.figures.setdefault(place, {})
        moved = {pk for pk, figure in shown.figures.items() if earlier.get(pk, figure) != pytest.approx(figure)}
        self.pairs = {key: step for key, step in self.pairs.items() if key[:2] != place or not moved & set(key[2:])}
        earlier.update(shown.figures)

    def choose_an_end(self):
        """The expert taps another best or worst, and leaves."""
        expert, before = self._some_expert(), self._counted()
        leaf = self.rng.choice([None, *value(self.row).criterion])
        page = expert.page("references" if leaf else "importance", leaf)
        fields = form_fields(expert.client.get(page))
        if "basis" not in fields:
            return
        shown, ends = read_basis(fields["basis"]), [None, None]
        ends[self.rng.randrange(2)] = self.rng.choice(shown.items)
        if expert.save(page, "ends", ends, basis=fields["basis"]).get("Weighpoint-Saved"):
            self._answered_on(expert, leaf, shown)
        is_open = any(
            key.startswith("was.pair-") and not step for key, step in form_fields(expert.client.get(page)).items()
        )
        if is_open:
            assert {key: form.pairs for key, form in self._counted().items()} == {
                key: form.pairs for key, form in before.items()
            }

    def _figures(self):
        try:
            return weights_of(self.row), scores_of(self.row)
        except InputError:
            return {}, {}

    def _confirm(self, address, fields, way=""):
        """Asks first, as the page does, and holds the forecast to what then happens."""
        before = self._figures()
        reply = self.owner.post(address, fields)
        if reply.status_code == 200 and "Nothing has changed yet" in text(reply):
            asked, reply = reply, self.owner.post(address, fields | {"confirmed": way})
            self._check_forecast(asked, before)
        return reply

    def _check_forecast(self, asked, before):
        check_forecast(asked, before, self._figures())
        self.seen["forecast"] += 1

    def add_alternative(self):
        if len(value(self.row).alternatives) < 9:
            self._confirm(url("alternatives", self.row), {"lines": self._fresh_name()})

    def add_criterion(self):
        if len(value(self.row).criteria) < 5:
            self._confirm(url("criteria", self.row), {"lines": self._fresh_name()})

    def upload(self):
        """A new criterion, a new alternative, or one corrected rating."""
        project, before = value(self.row), self._figures()
        fields = {"pasted": f"{self.rng.choice(['Alternative', 'Criterion'])}\n{self._fresh_name()}"}
        rated = [leaf.name for leaf in project.leaves if leaf.rated]
        if rated and (self.rng.random() < 0.5 or len(project.criteria) > 4 or len(project.alternatives) > 8):
            expert, leaf, name = self._some_expert(), self.rng.choice(rated), self.rng.choice(project.alternative_names)
            likely = self._score()
            fields = {"pasted": f"Expert,Criterion,Alternative,Rating\n{expert.expert.name},{leaf},{name},{likely}"}
            self.ratings[expert.expert.pk, expert.ids[leaf], expert.ids[name]] = likely
        elif len(project.alternatives) > 8:
            return
        shown = self.owner.post(url("project-upload", self.row), fields, follow=True)
        self.owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
        self._check_forecast(shown, before)

    def remove_alternative(self):
        self._remove(value(self.row).alternative_names, fewest=4)

    def remove_criterion(self):
        self._remove(list(value(self.row).criterion), fewest=2)

    def _remove(self, names, fewest):
        if len(names) <= fewest:
            return
        name = self.rng.choice(names)
        gone, before, open_forms = item(self.row, name), self._own_figures(), self._open_forms()
        self._confirm(url("item-remove", self.row, gone), {})
        self.ratings = {key: likely for key, likely in self.ratings.items() if gone not in key[1:]}
        self.pairs = {key: step for key, step in self.pairs.items() if gone not in key[1:]}
        self.complete = {key for key in self.complete if key[1] != gone}
        for key, after in self._own_figures().items():
            if key in before and key not in open_forms:  # a removal may complete one that was begun
                shared = sorted(after.keys() & before[key].keys())
                old, new = (np.array([figures[name] for name in shared]) for figures in (before[key], after))
                assert new / new.sum() == pytest.approx(old / old.sum()), key
                self.seen["ratios"] += 1

    def _own_figures(self):
        """By expert and comparison: the weights, or the priorities, that the expert has given by a comparison."""
        try:
            result = solve(replace(value(self.row), every_answer=True))
        except InputError:
            return {}
        project, found = result.project, {}
        leaves = [leaf.name for leaf in project.leaves]
        for solved in result.experts:
            for check in solved.checks:
                names, own = list(project.criterion), solved.local
                if check.criterion:
                    names, own = project.alternative_names, solved.cells[leaves.index(check.criterion)]
                figures = zip(names, crisp_all(own), strict=True)
                given = {name: figure for name, figure in figures if not np.isnan(figure) and name not in check.lacking}
                found[solved.expert.name, check.criterion] = given
        return found

    def _forms(self):
        """By expert and comparison: the form of it that counts."""
        project, forms = value(self.row), {}
        for expert in project.experts:
            forms[expert.name, None] = counted_importance(project, expert, None)
            forms |= {(expert.name, leaf.name): counted_comparison(project, expert, leaf) for leaf in project.leaves}
        return {key: form for key, form in forms.items() if form}

    def _open_forms(self):
        return {key for key, form in self._forms().items() if form.is_being_changed}

    def _counted(self):
        return {key: form.answers for key, form in self._forms().items()}

    def rename(self):
        page = url("item", self.row, self.rng.choice(self.row.items.order_by("pk")).pk)
        self.owner.post(page, form_fields(self.owner.get(page)) | {"name": self._fresh_name(), "confirmed": ""})

    def change_kind(self):
        """The analyst confirms that its comparisons lapse, so those are no longer expected."""
        pk = item(self.row, self.rng.choice(list(value(self.row).criterion)))
        page, better = url("item", self.row, pk), self.rng.choice(["", "", "higher", "lower", "compared"])
        self._confirm(page, form_fields(self.owner.get(page)) | {"better": better})
        self.pairs = {key: step for key, step in self.pairs.items() if key[1] != pk}
        self.complete = {key for key in self.complete if key[1] != pk}

    def next_round(self):
        before = self._figures()
        self.owner.post(url("rounds", self.row), {"close": self.row.round, "confirmed": ""})
        self.owner.post(url("rounds", self.row), {"open": ""})
        assert self._figures() == before

    def _settings(self, way="", **changes):
        reply = self._confirm(
            url("settings", self.row), form_fields(self.owner.get(url("settings", self.row))) | changes, way
        )
        assert reply.status_code == 302, text(reply)

    def change_settings(self):
        counts = self.rng.choice(["on", "on", ""])
        self._settings(references=self.rng.randint(2, 5), shortlist=self.rng.randint(1, 4), every_answer=counts)

    def convert_scale(self):
        (low, high), top = value(self.row).scale, self.rng.choice([7, 10, 50])
        self._settings("convert", scale_low=0, scale_high=top)
        for key, likely in self.ratings.items():
            self.ratings[key] = likely if key[0] is None else top * (likely - low) / (high - low)
        for (_, leaf), figures in self.figures.items():
            if leaf and self.row.items.filter(pk=leaf, better="").exists():
                figures.update({pk: top * (figure - low) / (high - low) for pk, figure in figures.items()})

    def act_on_an_expert(self):
        action = self.rng.choice(["leave-out", "include", "include", "renew", "erase"])
        page = url("expert-act", self.row, self._some_expert().expert.pk)
        self._confirm(page, {"action": action, "ask": "1"})
        self.owner.post(page, {"action": "renew"})

    def check_results(self):
        exported = json.loads(self.owner.get(url("files", self.row), {"format": "json"}).content)
        page = self.owner.get(figures_url(self.row), {"work": ""})
        try:
            fresh = weighpoint.solve(exported)
        except weighpoint.InputError:
            assert "No result yet" in text(page)
            return 0
        assert shown_in(page, "Weights") == pytest.approx(fresh.weights, abs=5.1e-5)
        assert shown_in(page, "Ranking") == pytest.approx(fresh.scores, abs=5.1e-5)
        return 1

    def check_answers(self):
        stored = models.Rating.objects.values_list("expert", "criterion", "alternative", "likely")
        ratings = {tuple(key): likely for *key, likely in stored}
        assert {key: ratings.get(key) for key in self.ratings} == pytest.approx(self.ratings)
        stored = models.Answer.objects.values_list(
            "comparison__expert", "comparison__criterion", "more", "less", "value"
        )
        pairs = {tuple(key): step for *key, step in stored}
        assert {key: pairs.get(key) for key in self.pairs} == self.pairs

    def check_what_counts(self):
        experts, criteria = dict(self.row.experts.values_list("name", "pk")), Answering(self.row).ids
        counting = {(experts[expert], criteria.get(leaf)): form for (expert, leaf), form in self._forms().items()}
        for expert, leaf in self.complete - counting.keys():
            column = models.Comparison.objects.get(expert=expert, criterion=leaf).last_complete
            assert sum(isinstance(entry, int) for entry in column["items"]) < 2  # nothing is left to compare
        self.complete = {key for key, form in counting.items() if len(form.answers.items) > 1}
        self.seen["earlier"] += any(form.is_earlier for form in counting.values())


def shown_in(page, title):
    table = re.search(f'aria-label="Table: {title}".*?</table>', page.content.decode(), re.DOTALL)
    rows = re.findall(r"<bdi>([^<]*)</bdi>(?:</a>)?</td><td class=\"number[^>]*>≈?([\d.]+)", table[0] if table else "")
    return {name: float(figure) for name, figure in rows}


EDITS = {"rate": 8, "compare": 6, "compare_in_part": 3, "choose_an_end": 4, "rename": 1, "change_kind": 1}
EDITS |= {"add_alternative": 1, "add_criterion": 2, "upload": 2, "remove_alternative": 2, "remove_criterion": 2}
EDITS |= {"change_settings": 2, "convert_scale": 1, "act_on_an_expert": 1, "next_round": 1}


@pytest.mark.parametrize("seed", range(6))
def test_results_are_never_stale_and_no_acknowledged_answer_goes(owner, stored, seed):
    rng = random.Random(seed)
    project = replace(flat_project(6, 3, experts=2, seed=seed), every_answer=seed % 3 > 0)
    study = Study(owner, stored(project), rng)
    study.check_what_counts()
    results = 0
    for edit in [*rng.choices(list(EDITS), list(EDITS.values()), k=36), "remove_alternative", "remove_criterion"]:
        print(edit)
        getattr(study, edit)()
        results += study.check_results()
        study.check_answers()
        study.check_what_counts()
    assert results and study.ratings
    assert all(study.seen[what] for what in ("forecast", "ratios", "earlier"))
