import json
import re
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from tests import large_form
from tests.servers import ROOT
from tests.solver.files.test_samples import EXPECTED, SAMPLES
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
        *("model", "next_step", "screen", "Screening"),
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


def test_a_project_file_is_solved_without_the_libraries_that_are_slow_to_import():
    script = "import sys, weighpoint; weighpoint.solve(weighpoint.example('warehouse')).to_dict(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert {"highspy", "openpyxl", "pandas", "matplotlib", "docx"} & set(done.stdout.split()) == {"highspy"}


@pytest.mark.slow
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


def solved_with_workbook(run, tmp_path, *words):
    status, out, err = run("solve", *words, "--json", "--xlsx", tmp_path / "out.xlsx")
    assert status == 0, err
    return json.loads(out), err, load_workbook(tmp_path / "out.xlsx")


def column_of(sheet, names):
    return {row[1]: row[2] for row in sheet.values if row[1] in names and isinstance(row[2], float | int)}


def test_from_a_solver_workbook_to_ours(run, tmp_path):
    found, err, book = solved_with_workbook(run, tmp_path, SAMPLES / "solver-workbook.xlsx")
    expected = EXPECTED["solver-workbook.xlsx"]["weights"]
    assert {entry["name"]: entry["weight"] for entry in found["criteria"]} == approx(expected, abs=1e-6)
    assert column_of(book["Weights"], expected) == approx(expected, abs=1e-6)
    assert "stored weights agree" in err


def test_from_a_form_of_130_respondents_to_the_workbook(run, tmp_path):
    (tmp_path / "form.xlsx").write_bytes(large_form.form_export())
    words = (tmp_path / "form.xlsx", "--every-answer", "--method", "crisp-linear")
    found, err, _ = solved_with_workbook(run, tmp_path, *words)
    assert len(found["experts"]) == 129 and "cell E58: “ten” is not one of the scale's steps" in err
    found, _, book = solved_with_workbook(run, tmp_path, *words, "--cell", f"E58={large_form.MENDED}")
    expected = large_form.linear_weights(large_form.PANEL)
    assert len(found["experts"]) == 130
    assert column_of(book["Weights"], expected) == approx(expected, abs=1e-7)


def test_from_a_decision_matrix_to_the_workbook(run, tmp_path):
    found, _, book = solved_with_workbook(run, tmp_path, SAMPLES / "matrix-with-weights-and-type.csv")
    expected = EXPECTED["matrix-with-weights-and-type.csv"]["scores"]
    assert column_of(book["Ranking"], expected) == approx(expected, abs=1e-6)
    assert found["assumptions"] and found["shortlist"] == list(expected)


def test_the_way_that_a_refusal_names_settles_it(run, tmp_path):
    (tmp_path / "sites.csv").write_text("Town,Rent\nMill,900\nQuay,700")
    words = ["solve", tmp_path / "sites.csv"]
    for flag in ("--layout", "--column"):
        status, _, err = run(*words)
        assert status == 1
        words += [flag, re.search(rf"{flag} (\S+)\.", err)[1]]
    assert words[2:] == ["--layout", "matrix", "--column", "B=lower"]
    assert "Quay leads" in run(*words)[1]


def test_several_files_are_one_panel(run):
    out = run("solve", SAMPLES / "solver-workbook.xlsx", SAMPLES / "row-per-criterion.csv", "--json")[1]
    assert [expert["name"] for expert in json.loads(out)["experts"]] == ["solver-workbook", "row-per-criterion"]


def test_weights_on_the_five_words_and_with_two_values(run):
    words = ("--bo", "absolutely,weakly,equally", "--ow", "1,3,5", "--answer-scale", "five-words")
    found = json.loads(run("weights", *words, "--method", "fuzzy-ratio", "--levels", 2, "--json")[1])
    assert found["weights"] == approx([0.143, 0.349, 0.508], abs=1e-3)  # Guo and Zhao (2017), example 1
    words = ("weights", "--bo", "1,3,4", "--ow", "2,5,1", "--method", "crisp-linear", "--json")
    assert "--every-answer" in run(*words)[2]
    assert json.loads(run(*words, "--every-answer")[1])["weights"] == approx([0.575, 0.3, 0.125])


def test_a_project_file_takes_every_answer_and_a_scale_from_the_command(run, tmp_path):
    comparison = {"best": "A", "worst": "B", "best_to_others": {"B": 5}}
    project = {"criteria": ["A", "B"], "alternatives": ["X"], "experts": [{"name": "E", "importance": [comparison]}]}
    (tmp_path / "p.json").write_text(json.dumps(project))
    words = ("solve", tmp_path / "p.json", "--method", "crisp-linear", "--json")
    assert run(*words)[0] == 1
    found = json.loads(run(*words, "--every-answer", "--answer-scale", "five-words")[1])
    assert ([entry["weight"] for entry in found["criteria"]], found["unrated"]) == (approx([0.8, 0.2]), ["X"])


def test_flags_can_still_be_shortened(run):
    assert run("solve", WAREHOUSE, "--l", 3, "--n", "--j") == run(
        "solve", WAREHOUSE, "--levels=3", "--no-equal-ties", "--json"
    )


@pytest.mark.slow
def test_solve_writes_both_papers_and_adds_the_checks_only_when_asked(run, tmp_path):
    word, latex, suppliers = tmp_path / "paper.docx", tmp_path / "paper.zip", weighpoint.example("suppliers")
    status, out, _ = run("solve", suppliers, "--docx", word, "--latex", latex, "--document", "board", "--json")
    assert status == 0 and not {"bayesian", "cross_checks"} & set(json.loads(out))
    assert "word/document.xml" in zipfile.ZipFile(word).namelist()
    assert "Board paper" in zipfile.ZipFile(latex).read("main.tex").decode()
    assert "Bayesian" not in run("solve", suppliers)[1]
    _, out, _ = run("solve", suppliers, "--bayesian", "--cross-check")
    assert "Credal ranking: Cost" in out and "Supplier D is first by all eight other methods." in out


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (["--pooling", "median"], "The pooling is “arithmetic”, “geometric” or “bayesian”, not “median”."),
        (["--document", "thesis"], "The document is “research”, “board” or “evaluation”, not “thesis”."),
        (["--docx", WAREHOUSE], "--docx names the file being solved"),
        (["--docx", "same", "--latex", "same"], "--latex names the file of --docx"),
    ],
)
def test_a_slip_in_the_options_for_papers_is_refused(run, words, error):
    status, out, err = run("solve", WAREHOUSE, *words)
    assert (status, out) == (1, "") and err.startswith(error)
