"""Random edits by an analyst and experts, through the real routes.

After each, the results page must show what a fresh solve of the exported project gives, and every answer that was
acknowledged must still be there.
"""

import json
import random
import re

import pytest

import weighpoint
from elicitation import models
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value


class Study:
    def __init__(self, owner, row, rng):
        self.owner, self.row, self.rng, self.count = owner, row, rng, 0
        self.ratings = {}  # by the ids of (expert, criterion, alternative): Likely
        self.pairs = {}  # by the ids of (expert, criterion, more, less): the step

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

    def compare(self):
        """Answers some of the questions that one page shows, and every open one."""
        expert = self._some_expert()
        leaf = self.rng.choice([None, *value(self.row).criterion])
        page = expert.page("references" if leaf else "importance", leaf)
        fields = form_fields(expert.client.get(page))
        for unit in [key[4:] for key in fields if key.startswith("was.pair-")]:
            if fields[f"was.{unit}"] and self.rng.random() < 0.7:
                continue
            step = self.rng.randint(1, 9)
            if expert.save(page, unit, [step], basis=fields["basis"]).get("Weighpoint-Saved") == "yes":
                self.pairs[expert.expert.pk, expert.ids.get(leaf), *map(int, unit.split("-")[1:])] = step

    def choose_ends(self):
        expert = self._some_expert()
        ends = self.rng.sample([expert.ids[name] for name in value(self.row).criterion], 2)
        expert.save(expert.page("importance"), "ends", ends)

    def add_alternative(self):
        self.owner.post(url("alternatives", self.row), {"lines": self._fresh_name(), "confirmed": ""})

    def upload_alternative(self):
        pasted = {"pasted": f"Alternative\n{self._fresh_name()}"}
        shown = self.owner.post(url("project-upload", self.row), pasted, follow=True)
        self.owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})

    def remove_alternative(self):
        names = value(self.row).alternative_names
        if len(names) > 3:
            gone = item(self.row, self.rng.choice(names))
            self.owner.post(url("item-remove", self.row, gone), {"confirmed": ""})
            self.ratings = {key: likely for key, likely in self.ratings.items() if gone != key[2]}
            self.pairs = {key: step for key, step in self.pairs.items() if gone not in key[2:]}

    def rename(self):
        page = url("item", self.row, self.rng.choice(self.row.items.order_by("pk")).pk)
        self.owner.post(page, form_fields(self.owner.get(page)) | {"name": self._fresh_name(), "confirmed": ""})

    def change_kind(self):
        """The analyst confirms that its comparisons lapse, so those are no longer expected."""
        pk = item(self.row, self.rng.choice(list(value(self.row).criterion)))
        page, better = url("item", self.row, pk), self.rng.choice(["", "", "higher", "lower"])
        self.owner.post(page, form_fields(self.owner.get(page)) | {"better": better, "confirmed": ""})
        self.pairs = {key: step for key, step in self.pairs.items() if key[1] != pk}

    def _settings(self, **changes):
        fields = form_fields(self.owner.get(url("settings", self.row))) | {"confirmed": ""} | changes
        reply = self.owner.post(url("settings", self.row), fields)
        assert reply.status_code == 302, text(reply)

    def change_settings(self):
        counts = self.rng.choice(["on", "on", ""])
        self._settings(references=self.rng.randint(2, 5), shortlist=self.rng.randint(1, 4), every_answer=counts)

    def convert_scale(self):
        (low, high), top = value(self.row).scale, self.rng.choice([7, 10, 50])
        self._settings(scale_low=0, scale_high=top, confirmed="convert")
        for key, likely in self.ratings.items():
            self.ratings[key] = likely if key[0] is None else top * (likely - low) / (high - low)

    def act_on_an_expert(self):
        action = self.rng.choice(["leave-out", "include", "include", "renew", "erase"])
        page = url("expert-act", self.row, self._some_expert().expert.pk)
        self.owner.post(page, {"action": action, "confirmed": ""})
        self.owner.post(page, {"action": "renew"})

    def check_results(self):
        exported = json.loads(self.owner.get(url("files", self.row), {"format": "json"}).content)
        page = self.owner.get(url("results", self.row), {"work": ""})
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


def shown_in(page, title):
    table = re.search(f'aria-label="Table: {title}".*?</table>', page.content.decode(), re.DOTALL)
    rows = re.findall(r"<bdi>([^<]*)</bdi>(?:</a>)?</td><td class=\"number\">([\d.]+)", table[0] if table else "")
    return {name: float(figure) for name, figure in rows}


EDITS = {"rate": 8, "compare": 8, "choose_ends": 1, "add_alternative": 1, "upload_alternative": 1, "rename": 1}
EDITS |= {"remove_alternative": 1, "change_kind": 1, "change_settings": 2, "convert_scale": 1, "act_on_an_expert": 1}


@pytest.mark.parametrize("seed", range(6))
def test_results_are_never_stale_and_no_acknowledged_answer_goes(owner, stored, seed):
    rng = random.Random(seed)
    study = Study(owner, stored(flat_project(6, 3, experts=2, seed=seed)), rng)
    results = 0
    for edit in rng.choices(list(EDITS), list(EDITS.values()), k=40):
        print(edit)
        getattr(study, edit)()
        results += study.check_results()
        study.check_answers()
    assert results and study.ratings
