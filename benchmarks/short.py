"""What the short questionnaire saves and loses, with simulated experts; and how long choosing a step takes."""

import statistics
from dataclasses import astuple, dataclass, replace

import weighpoint
from benchmarks.measuring import medians, report, timed, within
from solver.files.formats.project_json import document_of
from solver.files.reading import read_path
from solver.method.weights import Memo
from solver.project import short_questionnaire
from solver.project.short_estimate import entries_in_full, entries_saved
from solver.project.steps import Progress
from solver.project.subsets import unanswered
from solver.project.value import Project
from solver.solve import solve
from tests.simulated import Mind, answered_by, entries, study, with_answers_of

SIZES = ((20, 5), (60, 8), (200, 10))
STUDIES, PANEL, SLIP = 100, 5, 0.15
MEMO: Memo = {}


@dataclass(frozen=True)
class Outcome:
    entries: float  # against the full questionnaire
    kept: float  # of its shortlist
    lost: float  # of that shortlist's score, valued by the full answers


def outcome(in_full: Project, other: Project) -> Outcome:
    full, found = solve(in_full, MEMO), solve(other, MEMO)
    scores = full.panel.scores
    return Outcome(
        entries(other) / entries(in_full),
        len(set(full.shortlist) & set(found.shortlist)) / len(full.shortlist),
        1 - scores[found.shortlist].sum() / scores[full.shortlist].sum(),
    )


def shortened(project: Project, minds: list[Mind]) -> Outcome:
    return outcome(answered_by(project, minds), answered_by(replace(project, short=True), minds))


def report_mean(what: str, outcomes: list[Outcome], has_target: bool = False) -> None:
    mean = Outcome(*map(statistics.mean, zip(*map(astuple, outcomes), strict=True)))
    figures = f"{mean.entries:.0%} asked, {mean.kept:.0%} kept, {mean.lost:.2%} lost"
    met = mean.entries <= 0.6 and mean.kept >= 0.85 and mean.lost < 0.005
    report(what, figures, "≤ 60%, ≥ 85%, < 0.5%" if has_target else "", met or not has_target)


def savings(alternatives: int, criteria: int, studies: int) -> None:
    size, blank = f"{alternatives} × {criteria}", study(alternatives, criteria)[0]
    report(f"{size}, as estimated under Settings", f"{1 - entries_saved(blank) / entries_in_full(blank):.0%} asked")
    # All criteria cannot oppose each other by more than -1 / (their number - 1).
    correlations = {"independent": 0.0, "positive": 0.5, "negative": -0.8 / (criteria - 1)}
    for who, experts, count in (("one expert", 1, studies), (f"a panel of {PANEL}", PANEL, studies // 4)):
        for kind, correlation in correlations.items():
            outcomes = [shortened(*study(alternatives, criteria, experts, correlation, seed)) for seed in range(count)]
            report_mean(f"{size}, {who}, {kind}", outcomes, has_target=alternatives == 60 and not correlation)


def slips(studies: int) -> None:
    """Other references mean other questions, so an expert who slips differs from themselves in any case."""
    short, again = [], []
    for seed in range(studies):
        project, (steady,) = study(60, 8, seed=seed)
        mind = replace(steady, slip=SLIP)
        short.append(shortened(project, [mind]))
        again.append(outcome(answered_by(project, [mind]), answered_by(project, [replace(mind, seed=-1)])))
    report_mean("60 × 8, one expert who slips in comparisons", short)
    report_mean("… the same expert in full again, with fresh slips", again)


def warehouse() -> None:
    in_full = read_path(weighpoint.example("warehouse")).project
    short = with_answers_of(replace(unanswered(in_full), short=True), in_full)
    kept = solve(short).shortlist == solve(in_full).shortlist
    figures = f"{entries(short)} entries, shortlist {'kept' if kept else 'changed'}"
    report("The warehouse case", figures, "≤ 115, kept", kept and entries(short) <= 115)


def choosing() -> None:
    blank, minds = study(500, 20)
    project = answered_by(replace(blank, short=True), minds, pages=40)  # all but the last comparison
    document = document_of(project)

    def choose() -> object:
        progress = Progress(project, project.experts[0])
        step = progress.next_open()
        return step and progress.items(step)

    own, with_reading = medians(choose, lambda: weighpoint.next_step(document, "Expert 1"))
    within("The last step of 500 × 20", own, 0.05)
    report("… by weighpoint.next_step, which first reads the project", f"{1000 * with_reading:.1f} ms")
    short_questionnaire._remembered.cache_clear()
    report("… in a process that has solved none of its comparisons", f"{1000 * timed(choose):.1f} ms")


if __name__ == "__main__":
    choosing()
    warehouse()
    for size in SIZES:
        savings(*size, STUDIES)
    slips(STUDIES)
