"""The sentences that go with a result wherever it is shown: whose answers it has, and how far it is assumed."""

from collections.abc import Iterator

from solver.project.messages import counted, listed, long_date, message, paragraph, plural
from solver.project.value import Project, ProjectKind
from solver.report.context import ReportContext
from solver.report.lock_text import about_unlocking
from solver.report.values import as_chance
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.assumptions import ROUGH_ORDER
from solver.scoring.result import Result


def caution(result: Result) -> str:
    """The cautions that go wherever a ranking does."""
    rough = ROUGH_ORDER if result.is_rough else ""
    return paragraph(caution_for_weights(result), rough, about_unlocking(result.project))


def caution_for_weights(result: Result) -> str:
    """The cautions that go wherever weights are shown without a ranking."""
    return paragraph(subset_shown(result.project), how_provisional(result))


def subset_shown(project: Project) -> str:
    """Says which part of the panel a result is narrowed to; empty for the whole panel."""
    if project.subset is None:
        return ""
    return plural(
        project.subset.panel,
        "This shows only {subset}: {shown:,} of the panel's {count:,} expert.",
        "This shows only {subset}: {shown:,} of the panel's {count:,} experts.",
        subset=project.subset.description,
        shown=len(project.experts),
    )


def how_provisional(result: Result) -> str:
    """Says whether the result is provisional, and how much of it is assumed; empty if it is final and nothing is."""
    share = result.assumed.share
    if result.is_provisional:
        return message("This result is provisional: {reasons}.", reasons=listed(_reasons_to_wait(result)))
    if share > NEGLIGIBLE_SHARE:
        template = "No more answers are awaited, but {share} of the result rests on assumptions."
        return message(template, share=as_chance(share))
    return ""


def _reasons_to_wait(result: Result) -> Iterator[str]:
    if result.awaited:
        yield _who_is_awaited(result)
    if result.unrated:
        count = len(result.unrated)
        yield plural(count, "{count:,} alternative is not yet rated", "{count:,} alternatives are not yet rated")
    if result.assumed.share > NEGLIGIBLE_SHARE:
        yield message("{share} of the result rests on assumptions", share=as_chance(result.assumed.share))
    else:
        yield "none of the result rests on assumptions"


def _who_is_awaited(result: Result) -> str:
    project = result.project
    if project.kind is ProjectKind.ALONE:
        return "not every question is answered yet"
    panel = counted(sum(expert.included for expert in project.experts), "expert")
    one, other = "{count:,} of {panel} has yet to finish", "{count:,} of {panel} have yet to finish"
    if project.rounds:
        one = "{count:,} of {panel} has yet to finish round {round}"
        other = "{count:,} of {panel} have yet to finish round {round}"
    return plural(len(result.awaited), one, other, panel=panel, round=project.round_number)


def who_counts(result: Result) -> str:
    """Says whose answers the result is based on."""
    if not result.experts:
        return "Based on measured values and typed weights alone; no expert has answered."
    project = result.project
    panel = project.subset.panel if project.subset else len(project.experts)
    one, other = "Based on the answers of {names}.", "Based on the answers of {names} ({counting} of {count} experts)."
    if project.rounds:
        one = "Based on the answers of {names}, in round {round}."
        other = "Based on the answers of {names} ({counting} of {count} experts), in round {round}."
    names = listed((solved.expert.name for solved in result.experts), most=12)
    return plural(panel, one, other, names=names, counting=len(result.experts), round=project.round_number)


def effort_saved(result: Result) -> str:
    """Says how many comparisons the references saved; empty if none, or while anything is assumed."""
    asked, in_full = result.comparisons_asked, result.comparisons_in_full
    if asked >= in_full or result.assumptions or result.project.on_fixed_scale:
        return ""
    return plural(
        asked,
        "{count:,} comparison of alternatives instead of {in_full:,}: {saved:.2%} fewer.",
        "{count:,} comparisons of alternatives instead of {in_full:,}: {saved:.2%} fewer.",
        in_full=in_full,
        saved=1 - asked / in_full,
    )


def what_it_follows(context: ReportContext) -> str:
    """Says whether a report shows live or frozen results, of which part of the panel, and whether names are hidden."""
    project, day = context.result.project, long_date(context.date)
    sentences = [message("This report follows the results as they stood on {day}.", day=day)]
    if context.is_frozen:
        template = "This report follows the snapshot “{name}”, frozen on {day}."
        sentences = [message(template, name=context.snapshot, day=day)]
    if project.subset:
        sentences.append(subset_shown(project))
    elif len(project.experts) > 1:
        sentences.append("It shows the whole panel.")
    if context.hides_names:
        sentences.append("The experts' names are hidden.")
    return paragraph(*sentences)
