import json
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from tests.servers import ROOT
from weighpoint import progress
from weighpoint.cli import main

WAREHOUSE = str(weighpoint.example("warehouse"))


@pytest.fixture
def run(capsys):
    def command(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return command


def test_the_public_python_names():
    assert set(weighpoint.__all__) == {
        *("InputError", "SolverError", "References", "Solution", "Weights"),
        *("__version__", "example", "references", "solve", "weights"),
    }


def test_weights_prints_json_alone_and_warns_on_standard_error(run):
    status, out, err = run("weights", "--bo", "3,1,3,2,6", "--ow", "2,6,6,3,1", "--method", "fuzzy-ratio", "--json")
    found = json.loads(out)
    keys = {"weights", "fuzzy", "error", "cr", "threshold", "consistent", "opv", "revisions", "warnings", "intervals"}
    assert keys <= set(found) and set(found["revisions"][0]) == {"bo", "ow", "cr"}
    assert status == 0 and err.startswith("Warning: The consistency ratio 0.4066")


def test_the_readable_table_shows_the_bound_beside_the_measured_error(run):
    out = run("weights", "--bo", "2,1,4,2,8", "--ow", "3,8,5,4,1", "--levels", "12")[1]
    assert "Grid error" in out and "the paper's bound is 1.0000" in out


def test_references_takes_negative_values(run):
    assert json.loads(run("references", "-5,3,-1,20", "--count", 3, "--json")[1]) == {"values": [-5, 3, 20], "gap": 8}


def test_solve_keys_and_repeatability(run):
    first, second = (run("solve", weighpoint.example("suppliers"), "--robustness", "--json")[1] for _ in range(2))
    found = json.loads(first)
    assert first == second
    assert {"rank", "name", "score", "fuzzy", "priorities", "first", "in_shortlist"} <= set(found["ranking"][0])
    assert {"name", "weight", "local_weight", "fuzzy", "winner_range", "shortlist_range"} <= set(found["criteria"][1])
    assert {"about", "error", "cr", "threshold", "consistent", "opv"} <= set(found["experts"][0]["checks"][0])
    assert set(found["agreement"]) == {"weights", "scores"} and {"warnings", "decisive_answers"} <= set(found)


def test_solve_a_panel_table_with_options_and_a_workbook(run, tmp_path):
    (tmp_path / "panel.csv").write_text("Expert,Row,A,B,C\nOne,BO,8,2,1\nOne,OW,1,5,8\nTwo,BO,1,10,2\nTwo,OW,3,1,2")
    status, out, err = run(
        "solve", tmp_path / "panel.csv", "--method", "crisp-ratio", "--json", "--xlsx", tmp_path / "o.xlsx"
    )
    assert [entry["weight"] for entry in json.loads(out)["criteria"]] == approx([0.0714, 0.3387, 0.5899], abs=5e-5)
    assert status == 0 and "Two is left out. Cell D4: 10 is not on the scale" in err
    assert load_workbook(tmp_path / "o.xlsx").sheetnames[0] == "Summary"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "missing.json"], "missing.json cannot be read"),
        (["solve", WAREHOUSE, "--levels", "1"], "from 2 to 4,097"),
        (["solve", WAREHOUSE, "--xlsx", "no/such/folder.xlsx"], "cannot be used"),
        (["solve", WAREHOUSE, "--xlsx", WAREHOUSE], "would be overwritten"),
        (["weights", "--bo", "1,x", "--ow", "2,1"], "--bo, value 2"),
        (["references", "1,,2"], "value 2"),
    ],
)
def test_bad_input_gets_one_plain_message(run, words, message):
    status, out, err = run(*words)
    assert (status, out, len(err.splitlines())) == (1, "", 1) and message in err


def test_long_work_shows_progress(run, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert "Solving comparisons: 6 of 6" in run("solve", WAREHOUSE, "--json")[2]


def test_a_wheel_solves_from_any_folder_without_django_and_writes_nothing(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert {"weighpoint/templates/base.html", "weighpoint/static/weighpoint.css"} <= set(wheel.namelist())
    (empty := tmp_path / "empty").mkdir()
    script = (
        f"import sys; sys.path.insert(0, {str(tmp_path / 'site')!r}); import weighpoint, weighpoint.cli\n"
        "weighpoint.cli.main(['solve', str(weighpoint.example('countries'))])\n"
        "assert 'django' not in sys.modules and weighpoint.__file__.startswith(sys.path[0])"
    )
    home = {"HOME": str(empty), "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=empty, env=home, capture_output=True, text=True, check=True
    )
    assert "Spain leads with a score of 0.5231" in done.stdout and not list(empty.iterdir())
