"""`weighpoint.screen`: the three rules of screening for a project's candidates, or for a survey's."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.files.formats.document import ReadResult
from solver.files.opening import file_at, open_files
from solver.files.reading import ReadOptions, read_contents, read_opened, read_survey_file
from solver.files.surveys.reading import SurveyOptions
from solver.method.screening import STEPS, ScreeningRule
from solver.project.screening import ScreenedCandidate, has_been_screened, screened_candidates
from solver.report.render.text import table_text
from solver.report.sections.screening import screening_in_words, screening_table

FIGURES = ("share", "range_score", "mean_score", "distance", "consensus")


class Screening:
    """`kept` has the names that the project's rule keeps, and `candidates` has every figure."""

    def __init__(self, reading: ReadResult) -> None:
        self._reading = reading
        screened = screened_candidates(reading.project)
        self.candidates: list[dict[str, Any]] = [_candidate_json(entry) for entry in screened]
        self.kept: list[str] = [entry["name"] for entry in self.candidates if entry["keep"][self.rule]]
        self.warnings: list[str] = list(reading.notes)

    @property
    def rule(self) -> str:
        return self._reading.project.screening_rule.value

    def to_dict(self) -> dict[str, Any]:
        warnings = [{"code": "file", "message": note} for note in self.warnings]
        return {"rule": self.rule, "candidates": self.candidates, "warnings": warnings}

    def __str__(self) -> str:
        project = self._reading.project
        table = screening_table(project)
        opening = "\n".join([*self._reading.understood, screening_in_words(project)])
        return "\n\n".join([opening, table_text(table), table.note.replace(". ", ".\n")])


def _candidate_json(entry: ScreenedCandidate) -> dict[str, Any]:
    figures = {key: getattr(entry.figures, key, None) for key in FIGURES}
    keep = {rule.value: bool(entry.figures and entry.figures.keep[rule]) for rule in ScreeningRule}
    return {"name": entry.candidate.name, "answers": entry.answers, **figures, "keep": keep}


def screen(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    sheet: str = "",
    turn: bool | None = None,
    words: Mapping[str, int] | None = None,
) -> Screening:
    """Screens the candidates of a project file, of its contents, or of a table of experts by candidates.

    For a table, `turn` says whether the experts are its columns, and `words` gives the step from 1 to 5 for each word.
    """
    for word, step in (words or {}).items():
        if step not in STEPS:
            raise InputError(f"The step for “{word}” is a whole number from 1 to 5, not “{step}”.")
    if isinstance(source, Mapping):
        reading = read_contents(dict(source), ReadOptions(spare_answers=True))
    elif (files := open_files([file_at(Path(source))]))[0].is_project:
        reading = read_opened(files, ReadOptions(spare_answers=True))
    else:
        reading = read_survey_file(files, None, SurveyOptions(turn, words or {}), sheet)
    if not has_been_screened(reading.project):
        raise InputError("Nobody has rated a candidate in this project, so there is nothing to screen.")
    return Screening(reading)
