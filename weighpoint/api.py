"""The functions and results behind `import weighpoint`. The command line uses the same ones."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.analysis import Analysis
from solver.errors import InputError, NoResultError
from solver.examples import example_path
from solver.files.formats.document import ReadResult
from solver.files.formats.schema import read_answer_scale
from solver.files.opening import OpenedFile, file_at, open_files
from solver.files.plans.corrections import settings_of
from solver.files.reading import ReadOptions, are_tables, read_contents, read_opened
from solver.method.batches import solve_all
from solver.method.comparison import from_rows
from solver.method.cutting_planes import alpha_levels
from solver.method.highs import PyomoModel
from solver.method.options import Levels, Options
from solver.method.paper_model import paper_model
from solver.method.pooling import Pooling
from solver.method.spacing import Spacing, choose_values
from solver.project.names import NameIndex, plain_number
from solver.project.steps import Progress
from solver.project.value import Answers, Scoring
from solver.report.comparison_text import weights_text
from solver.report.context import ReportContext
from solver.report.formats import BAYESIAN_IN_BRIEF, CROSS_CHECKS_IN_BRIEF, TERMINAL, workbook_outline, write_report
from solver.report.json_output import bayesian_json, cross_checks_json, robust_json, solution_json, weights_json
from solver.report.outline import build_report
from solver.report.papers import paper_named
from solver.report.render import text
from solver.report.slow_analyses import BAYESIAN_WEIGHTS, CLASSIC_RATIOS, CROSS_CHECKS, DECISIVE_ANSWERS, RANK_REVERSALS
from solver.scoring.notices import bayesian_notices
from solver.scoring.result import Check, Notice
from solver.scoring.usable_answers import who_counts
from solver.solve import problems_of, solve_check
from solver.solve import solve as solve_project
from weighpoint.progress import TerminalProgress

if TYPE_CHECKING:
    import pandas


AnswerScale = str | Sequence[Mapping[str, Any]]
FilePath = str | os.PathLike[str]
Source = FilePath | Sequence[FilePath] | Mapping[str, Any]
EVERY_ANSWER_NOTE = "Nobody in this table has a finished questionnaire, so it was solved as with --every-answer."


def _frame(data: Any, index: str) -> "pandas.DataFrame":
    import pandas  # slow to import, and only frames need it

    return pandas.DataFrame(data).set_index(index) if data else pandas.DataFrame()


def _corners(fuzzy: Sequence[float]) -> dict[str, float]:
    return dict(zip(("low", "middle", "high"), fuzzy, strict=True))


class Weights:
    """One solved comparison."""

    def __init__(self, check: Check, options: Options) -> None:
        self._check, self._options = check, options
        self.weights: tuple[float, ...] = check.weights.crisp
        self.fuzzy: tuple[tuple[float, float, float], ...] = check.weights.fuzzy
        self.error: float = check.weights.error
        self.cr: float = check.consistency.cr
        self.consistent: bool = check.consistency.consistent

    def to_dict(self) -> dict[str, Any]:
        return weights_json(self._check, self._options)

    def to_frame(self) -> "pandas.DataFrame":
        rows = zip(self._check.answers.items, self.weights, self.fuzzy, strict=True)
        return _frame([{"name": name, "weight": weight, **_corners(fuzzy)} for name, weight, fuzzy in rows], "name")

    def __repr__(self) -> str:
        return weights_text(self._check, self._options)


class References:
    """The chosen reference values, ascending, and the smallest gap between them."""

    def __init__(self, spacing: Spacing) -> None:
        self.values: tuple[float, ...] = spacing.values
        self.gap: float = spacing.gap

    def to_dict(self) -> dict[str, Any]:
        return {"values": list(self.values), "gap": self.gap}

    def __repr__(self) -> str:
        return f"References    {', '.join(map(plain_number, self.values))}\nSmallest gap  {plain_number(self.gap)}"


class Solution:
    """A solved project."""

    def __init__(self, analysis: Analysis, robust: bool, bayesian: bool = False, cross_check: bool = False) -> None:
        self._analysis, self._robust = analysis, robust
        self._bayesian, self._cross_check = bayesian, cross_check
        result = analysis.result
        names, leaves = result.project.alternative_names, result.project.leaves
        self.weights: dict[str, float] = {
            c.name: float(w) for c, w in zip(leaves, result.panel.leaf_weights, strict=True)
        }
        self.scores: dict[str, float] = {names[at]: float(result.panel.scores[at]) for at in result.panel.order}
        self.warnings: list[str] = [notice.message for notice in result.notices]
        self.assumptions: list[str] = [notice.message for notice in result.assumptions]
        self.unrated: list[str] = list(result.unrated)
        self.out: dict[str, list[str]] = {entry.name: list(entry.reasons) for entry in result.out}
        self.chosen: list[str] | None = None  # under the project's limits, if it has any
        if result.project.choice:
            self.chosen = analysis.decision.names(analysis.decision.chosen)
            self.warnings += [notice.message for notice in analysis.decision.notices]

    def to_dict(self) -> dict[str, Any]:
        output = robust_json(self._analysis) if self._robust else solution_json(self._analysis)
        if self._bayesian:
            output["bayesian"] = bayesian_json(self._analysis)
        if self._cross_check:
            output["cross_checks"] = cross_checks_json(self._analysis)
        return output

    def to_frame(self, table: str = "ranking") -> "pandas.DataFrame":
        """One of the result's tables as a DataFrame. `table` is "ranking", "criteria", "priorities" or "checks"."""
        output = self.to_dict()
        if table == "checks":
            return _frame(
                [{"expert": e["name"], **check} for e in output["experts"] for check in e["checks"]], "expert"
            )
        if table == "priorities":  # the empty key cannot be a criterion's name
            return _frame([{"": e["name"], **e["priorities"]} for e in output["ranking"]], "").rename_axis("name")
        if table not in ("ranking", "criteria"):
            raise InputError(f"The table is “ranking”, “criteria”, “priorities” or “checks”, not “{table}”.")
        rows = [
            {k: v for k, v in e.items() if k not in ("fuzzy", "priorities")} | _corners(e["fuzzy"])
            for e in output[table]
        ]
        return _frame(rows, "name")

    def to_excel(self, path: str | os.PathLike[str]) -> None:
        """Writes the workbook. A slow analysis is in it only if it was asked for, or is quick for this project."""
        analysis, outline = self._analysis, workbook_outline(self._analysis.result.project)
        is_asked_for = {
            DECISIVE_ANSWERS: self._robust,
            BAYESIAN_WEIGHTS: self._bayesian,
            RANK_REVERSALS: self._cross_check,
            CLASSIC_RATIOS: self._cross_check,
        }
        optional = [slow for slow in outline.slow_analyses(analysis) if not is_asked_for.get(slow, True)]
        skipped = [slow for slow in optional if not slow.is_quick(analysis)]
        Path(path).write_bytes(write_report("xlsx", outline, ReportContext(analysis, skipped=skipped)))

    def to_docx(self, path: str | os.PathLike[str], document: str = "research") -> None:
        """Writes a Word document: the "research" paper, the "board" paper or the "evaluation" report."""
        Path(path).write_bytes(self._paper("docx", document))

    def to_latex(self, path: str | os.PathLike[str], document: str = "research") -> None:
        """Writes the same paper as a zip of LaTeX, whose main.tex compiles as it is."""
        Path(path).write_bytes(self._paper("latex", document))

    def _paper(self, file_format: str, document: str) -> bytes:
        context = ReportContext(self._analysis, own_text=self._analysis.result.project.report)
        return write_report(file_format, paper_named(document).outline(), context)

    def __repr__(self) -> str:
        outline = TERMINAL
        if not self._bayesian:
            outline = outline.without(BAYESIAN_IN_BRIEF)
        if not self._cross_check:
            outline = outline.without(CROSS_CHECKS_IN_BRIEF)
        skipped = []
        if not self._robust:
            skipped = [
                slow for slow in outline.slow_analyses(self._analysis) if slow not in (BAYESIAN_WEIGHTS, CROSS_CHECKS)
            ]
        return text.render(build_report(outline, ReportContext(self._analysis, skipped=skipped)))


def weights(
    bo: Iterable[float],
    ow: Iterable[float],
    *,
    names: Iterable[str] | None = None,
    method: str = "fuzzy-linear",
    levels: Levels = 129,
    equal_ties: bool = True,
    every_answer: bool = False,
    answer_scale: AnswerScale = "paper",
) -> Weights:
    """Weights from best-to-others and others-to-worst answers, each the number of a step on the answer scale."""
    first, second = list(bo), list(ow)
    options = Options(method, levels, equal_ties, read_answer_scale(answer_scale))
    labels = tuple(f"Item {place + 1}" for place in range(len(first))) if names is None else tuple(names)
    if not len(set(labels)) == len(labels) == len(first):
        raise InputError(f"Give {len(first)} different names, one for each answer in a row.")
    comparison = from_rows(first, second, None if names is None else labels, options.answer_scale, every_answer)
    return Weights(solve_check(Answers.of(labels, comparison), options), options)


def model(
    bo: Iterable[float],
    ow: Iterable[float],
    *,
    method: str = "fuzzy-linear",
    levels: Levels = 129,
    equal_ties: bool = True,
    every_answer: bool = False,
    answer_scale: AnswerScale = "paper",
) -> PyomoModel:
    """A linear method's whole model for these answers, as an unsolved Pyomo `ConcreteModel`.

    Its objective `error` is the error that `weights` gives. The weights' corners are `w_l`, `w_m` and `w_u`.
    """
    options = Options(method, levels, equal_ties, read_answer_scale(answer_scale))
    if options.ratio:
        raise InputError(f"The method “{method}” has no linear model; choose fuzzy-linear or crisp-linear.")
    comparison = from_rows(list(bo), list(ow), None, options.answer_scale, every_answer)
    return paper_model(comparison, options, alpha_levels(comparison, options))


def references(values: Iterable[float], count: int = 5) -> References:
    """The `count` best-spaced of the distinct values."""
    return References(choose_values(values, count))


def solve(
    project: Source,
    *,
    method: str | None = None,
    levels: Levels | None = None,
    equal_ties: bool | None = None,
    every_answer: bool | None = None,
    answer_scale: AnswerScale | None = None,
    scoring: str | None = None,
    pooling: str | None = None,
    sheet: str | Sequence[str] = (),
    corrections: Mapping[str, Any] | None = None,
    robustness: bool = False,
    bayesian: bool = False,
    cross_check: bool = False,
    progress: bool = False,
) -> Solution:
    """Solve a project file, a workbook or a table, several tables as one panel, or a project file's contents.

    `corrections` settles what a table leaves open, as in {"layout": "matrix", "column": {"B": "lower"}}.
    """
    if scoring not in (None, *Scoring):
        raise InputError(f"The scoring is “references” or “scale”, not “{scoring}”.")
    if pooling not in (None, *Pooling):
        raise InputError(f"The pooling is “arithmetic”, “geometric” or “bayesian”, not “{pooling}”.")
    overrides = _given(every_answer=every_answer, answer_scale=answer_scale, scoring=scoring)
    settings = settings_of({"sheet": sheet, **(corrections or {})})
    request = ReadOptions(settings=settings, overrides=overrides, spare_answers=True)
    reading = _read(project, request)
    options = replace(reading.project.options, **_given(method=method, levels=levels, equal_ties=equal_ties))
    value = replace(reading.project, options=options, pooling=Pooling(pooling or reading.project.pooling))
    memo = solve_all(problems_of(value), {}, TerminalProgress("Solving comparisons", progress))
    result = solve_project(value, memo)
    result = replace(result, notices=(*(Notice("file", note) for note in reading.notes), *result.notices))
    if bayesian and not result.posteriors:
        sampled = Analysis(result, memo).sample(TerminalProgress("Sampling the Bayesian weights", progress))
        result = replace(result, notices=(*result.notices, *bayesian_notices(result, sampled)))
    analysis = Analysis(result, memo, TerminalProgress("Simulating", progress))
    if robustness:
        _test_robustness(analysis, progress)
    return Solution(analysis, robustness, bayesian, cross_check)


def _test_robustness(analysis: Analysis, progress: bool) -> None:
    """Finds the decisive answers, and simulates in a second thread meanwhile. numpy lets both run at once."""
    with ThreadPoolExecutor(1) as threads:
        simulation = threads.submit(analysis.simulate, None)
        analysis.find_decisive(TerminalProgress("Trying each answer one step up and down", progress))
        simulation.result()


def next_step(project: Source, expert_name: str) -> dict[str, Any] | None:
    """What this expert's questionnaire asks next: its `part`, `criterion` and `items`. None when nothing is left."""
    value = _read(project, ReadOptions(spare_answers=True)).project
    experts = {expert.name: expert for expert in value.experts}
    known = NameIndex(experts, "experts")
    name = known.find(expert_name)
    if name is None:
        raise InputError(known.unknown(expert_name))
    progress = Progress(value, experts[name])
    step = progress.next_open()
    if step is None:
        return None
    return {"part": step.part.value, "criterion": step.criterion, "items": list(progress.items(step))}


def _read(project: Source, request: ReadOptions) -> ReadResult:
    if isinstance(project, Mapping):
        return read_contents(dict(project), request)
    paths = [project] if isinstance(project, str | os.PathLike) else project
    return _read_to_solve(open_files([file_at(Path(path)) for path in paths]), request)


def _given(**keywords: Any) -> dict[str, Any]:
    return {key: value for key, value in keywords.items() if value is not None}


def _read_to_solve(files: Sequence[OpenedFile], request: ReadOptions) -> ReadResult:
    """Reads files to be solved. Tables that give no result unless every answer counts are read that way."""
    reading = read_opened(files, request)
    if not are_tables(files) or "every_answer" in request.overrides:
        return reading
    try:
        who_counts(reading.project)
    except NoResultError:
        reading = read_opened(files, replace(request, overrides={**request.overrides, "every_answer": True}))
        return replace(reading, notes=[*reading.notes, EVERY_ANSWER_NOTE])
    return reading


def example(name: str) -> Path:
    """The path of a bundled project file: "warehouse", "countries", "budget", "suppliers", "clinic" and so on."""
    return example_path(name)
