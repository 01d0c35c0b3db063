"""The one cache of results: a solved project, and the pages and files that were made from it.

Everything in it is under a `CacheKey`. Nothing is ever invalidated by hand: whatever changes a project changes the
key, and entries that nobody asks for any more are pushed out. What a job has made stays in the job's row, where
other processes find it by the same key.
"""

import threading
from collections import OrderedDict
from dataclasses import dataclass
from typing import NamedTuple

from django.utils import timezone

from elicitation.jobs.runs import JobOutput
from elicitation.results.artifacts import Artifact
from elicitation.results.sources import LoadedProject, ResultSource
from solver.analysis import Analysis
from solver.robustness.simulation import draws_for, ratings_per_draw

CAPACITY_BYTES = 64_000_000
LEAST_RESULT_BYTES = 1_000_000
LEAST_OUTPUT_BYTES = 10_000


class CacheKey(NamedTuple):
    address: str  # of the live results, a snapshot or a shared link, with the part of the panel that is shown
    version: str  # see `store/versions.py`
    erasures: int  # so that no address with an older version can bring a name back
    day: str  # a workbook is dated


def key_for(source: ResultSource, version: str = "") -> CacheKey:
    """The key of the source as it is now, or as it was at the `version` that a page has given its charts."""
    return CacheKey(source.url(""), version or source.version(), source.erasures(), str(timezone.localdate()))


@dataclass(frozen=True)
class SolvedProject:
    version: str
    loaded: LoadedProject
    analysis: Analysis

    @property
    def size(self) -> int:
        """Roughly how many bytes it holds once its simulation has run."""
        result = self.analysis.result
        numbers = 30 * ratings_per_draw(result) + 2 * draws_for(result) * len(result.project.alternatives)
        return max(LEAST_RESULT_BYTES, 8 * numbers)


class _Entry(NamedTuple):
    value: SolvedProject | JobOutput
    size: int


class ResultCache:
    """Keeps what was used most recently, up to a size. The newest entry stays however large it is."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._size = capacity, 0
        self._entries: OrderedDict[tuple[CacheKey, Artifact | None], _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def solved(self, key: CacheKey) -> SolvedProject | None:
        value = self._get(key, None)
        return value if isinstance(value, SolvedProject) else None

    def output(self, key: CacheKey, artifact: Artifact) -> JobOutput | None:
        value = self._get(key, artifact)
        return value if isinstance(value, JobOutput) else None

    def put_solved(self, key: CacheKey, solved: SolvedProject) -> None:
        self._put(key, None, _Entry(solved, solved.size))

    def put_output(self, key: CacheKey, artifact: Artifact, output: JobOutput) -> None:
        self._put(key, artifact, _Entry(output, max(LEAST_OUTPUT_BYTES, len(output.body))))

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._size = 0

    def _get(self, key: CacheKey, artifact: Artifact | None) -> SolvedProject | JobOutput | None:
        with self._lock:
            if (key, artifact) not in self._entries:
                return None
            self._entries.move_to_end((key, artifact))
            return self._entries[key, artifact].value

    def _put(self, key: CacheKey, artifact: Artifact | None, entry: _Entry) -> None:
        with self._lock:
            if replaced := self._entries.pop((key, artifact), None):
                self._size -= replaced.size
            self._entries[key, artifact] = entry
            self._size += entry.size
            while self._size > self._capacity and len(self._entries) > 1:
                _, oldest = self._entries.popitem(last=False)
                self._size -= oldest.size


result_cache = ResultCache(CAPACITY_BYTES)
