"""Made-up files in less usual shapes, against results that were worked out independently."""

import json
from pathlib import Path

import pytest

from weighpoint.cli import main

SAMPLES = Path(__file__).parents[2] / "data" / "more-files"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_result_from_the_command(name, capsys):
    expected = EXPECTED[name]
    assert main(["solve", str(SAMPLES / name), "--json", *expected.get("options", [])]) == 0, capsys.readouterr().err
    found = json.loads(capsys.readouterr().out)
    assert [criterion["weight"] for criterion in found["criteria"]] == pytest.approx(expected["weights"], abs=1e-6)
    assert {entry["name"]: entry["score"] for entry in found["ranking"]} == pytest.approx(expected["scores"], abs=1e-6)
    if "experts" in expected:
        assert len(found["experts"]) == expected["experts"]
