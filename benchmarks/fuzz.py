"""Reads spoilt and oversized files, and reports every crash and the slowest files. Its argument is how many seeds."""

import inspect
import sys
import time
import traceback
from collections import Counter

from solver.errors import InputError
from solver.files.reading import read_file
from tests.solver.files import oversized
from tests.solver.files.fuzzing import spoilt

SHOWN = 5


def _outcome(label: str, name: str, data: bytes) -> tuple[float, str]:
    started, outcome = time.process_time(), "read"
    try:
        read_file(data, name)
    except InputError:
        outcome = "refused"
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        print(f"{label} crashed in {place.name}, line {place.lineno}: {error!r:.150}", flush=True)
        outcome = "crashed"
    return time.process_time() - started, outcome


def main(seeds: int) -> None:
    results = {seed: _outcome(f"Seed {seed}", *spoilt(seed)) for seed in range(seeds)}
    print(dict(Counter(outcome for _, outcome in results.values())))
    for seed in sorted(results, key=results.__getitem__, reverse=True)[:SHOWN]:
        print(f"Seed {seed}: {results[seed][0]:.2f} s")
    for label, make in inspect.getmembers(oversized, inspect.isfunction):
        if not inspect.signature(make).parameters:
            seconds, outcome = _outcome(label, *make())
            print(f"{label}: {outcome} in {seconds:.1f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5_000)
