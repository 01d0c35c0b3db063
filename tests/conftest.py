import gc
import os
import shutil
import subprocess

import pytest

from solver.examples import example_path
from solver.files.reading import read_path
from solver.method.bayesian.problem import BayesianProblem


def require(found, what):
    """A missing tool fails in CI. Elsewhere the test is left out, and pytest's summary says why."""
    if not found and os.environ.get("CI"):
        pytest.fail(f"{what} is needed in CI but was not found")
    if not found:
        pytest.skip(f"left out: {what} was not found")
    return found


@pytest.fixture(scope="session", autouse=True)
def _each_group_sampled_once():
    """Many tests meet the same few panels. Those of the sampler itself call `sample`, which this leaves alone."""
    solve, sampled = BayesianProblem.solve, {}

    def solve_once(problem, progress=None):
        if problem.key not in sampled:
            sampled[problem.key] = solve(problem, progress)
        return sampled[problem.key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BayesianProblem, "solve", solve_once)
        yield


@pytest.fixture(scope="session")
def warehouse():
    return read_path(example_path("warehouse")).project


@pytest.fixture(scope="session")
def suppliers():
    return read_path(example_path("suppliers")).project


@pytest.fixture(scope="session")
def through_libreoffice(tmp_path_factory):
    """Opens a workbook or a document in LibreOffice and saves it again, which also works out its formulas."""
    program = require(shutil.which("soffice") or shutil.which("libreoffice"), "LibreOffice")
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(data, extension="xlsx", given="xlsx"):
        (folder / f"book.{given}").write_bytes(data)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", extension, "--outdir", "out", f"book.{given}"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)
        return (folder / "out" / f"book.{extension}").read_bytes()

    return convert


@pytest.hookimpl(tryfirst=True)  # before -m chooses among them
def pytest_collection_modifyitems(items):
    """Marks what can be told from a test's folder or fixtures, and puts the solver's many short files last.

    The cores then end together.
    """
    for item in items:
        if item.nodeid.startswith("tests/browser/"):
            item.add_marker(pytest.mark.browser)
        if "through_libreoffice" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: item.nodeid.startswith("tests/solver/"))


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks through every library that the tests import
    gc.set_threshold(50_000)  # Python's own has it look for cycles after every few hundred objects
