"""Weighpoint in somebody else's program or notebook."""

import os
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.servers import ROOT

OURS = "assert abs(weighpoint.weights([1, 2, 8], [8, 4, 1], method='crisp-linear').weights[0] - 8 / 13) < 1e-9"
THEIRS = """
own = highspy.Highs()
own.setOptionValue("output_flag", False)
own.setOptionValue("threads", 2)
own.addVar(0, 1)
assert own.run() == highspy.HighsStatus.kOk
"""


def python(code, folder):
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    return subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)


def test_other_uses_of_highspy_may_come_before_and_after(tmp_path):
    done = python("\n".join(["import highspy, weighpoint", THEIRS, OURS, THEIRS, OURS]), tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", ["solver", "elicitation"])
def test_a_users_file_that_hides_a_package_of_ours_is_named_and_not_run(name, tmp_path):
    (tmp_path / f"{name}.py").write_text("print('their own script')")
    done = python("import weighpoint; from weighpoint.name_clashes import check; check('elicitation')", tmp_path)
    assert f"{name}.py hides Weighpoint's own package" in done.stderr and not done.stdout


def test_the_package_takes_ranges_and_the_pins_lie_within_them():
    declared = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[:1].isalpha()]
    pins = {pin.name: pin for pin in map(Requirement, lines)}
    for wanted in declared:
        (pin,) = pins[wanted.name].specifier
        assert ">=" in str(wanted.specifier) and pin.version in wanted.specifier
        assert wanted.marker == pins[wanted.name].marker
    assert not pins["psycopg-binary"].marker.evaluate({"sys_platform": "win32", "platform_machine": "ARM64"})
