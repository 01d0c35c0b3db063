"""What keeping the history costs a save, beside the last release, which kept none: `python -m benchmarks.saving`.

Both run as a default `weighpoint serve`, and take turns. Every save changes its answer, and so is recorded.
"""

import itertools
import json
import tempfile
import time

from benchmarks.load import IDS
from benchmarks.measuring import medians, report
from benchmarks.releases import LAST_RELEASE, checked_out
from benchmarks.visitors import Analyst, Visitor
from tests.builders import flat_project
from tests.servers import Server

PROJECT = flat_project(20, 5)
LEAF = "Criterion 1"
SAVES = 400
MOST = 1.2


class SavingExpert:
    def __init__(self, server: Server) -> None:
        analyst = Analyst(server)
        (self.link,) = analyst.links(analyst.bring_in(PROJECT))
        self.ids = json.loads(server.command("manage", "shell", "-v", "0", "-c", IDS).stdout)
        self.browser = Visitor(server.port)
        self.browser.send(f"{self.link}ratings/{self.ids[LEAF]}/")
        self.ratings, self.answers = itertools.cycle([50.5, 51.5]), itertools.cycle([2, 3])

    def rate(self) -> None:
        references = PROJECT.experts[0].comparisons[LEAF].items
        name = next(name for name in PROJECT.alternative_names if name not in references)
        rating = next(self.ratings)
        self._save(f"ratings/{self.ids[LEAF]}/", f"rate-{self.ids[name]}", [rating - 1, rating, rating + 1])

    def compare(self) -> None:
        more, less = PROJECT.experts[0].importance[None].questions[1]
        self._save("importance/0/", f"pair-{self.ids[more]}-{self.ids[less]}", [next(self.answers)])

    def _save(self, page: str, unit: str, values: list[float]) -> None:
        form: dict[str, object] = {f"{unit}.{place}": value for place, value in enumerate(values)}
        form[f"at.{unit}"] = time.time_ns() // 10**6
        reply = self.browser.send(self.link + page, form, **{"HX-Request": "true"})
        if not reply.headers.get("Weighpoint-Saved"):
            raise RuntimeError(f"The save was refused with status {reply.status}.")


def main() -> None:
    with (
        checked_out() as release,
        tempfile.TemporaryDirectory() as folder,
        Server(f"{folder}/then", database_url="", checkout=release) as earlier,
        Server(f"{folder}/now", database_url="") as present,
    ):
        then, now = SavingExpert(earlier.start()), SavingExpert(present.start())
        for what, saves in {"a rating": (then.rate, now.rate), "a comparison": (then.compare, now.compare)}.items():
            before, after = medians(*saves, rounds=SAVES)
            figures = f"{1000 * after:.1f} ms, {after / before:.2f}× {LAST_RELEASE}"
            report(f"saving {what}", figures, f"at most {MOST}×", after / before <= MOST)


if __name__ == "__main__":
    main()
