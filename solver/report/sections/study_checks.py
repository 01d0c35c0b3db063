"""The second half of a research paper's methods: the checks, the assumptions, the departures, and the works cited."""

from collections.abc import Iterator

from solver.method.bayesian.posterior import FEWEST_EFFECTIVE_DRAWS, MOST_R_HAT
from solver.project.messages import listed, message, paragraph
from solver.report import works
from solver.report.context import ReportContext
from solver.report.document import Bibliography, Notices, Paragraph, Section
from solver.report.section_builder import has_two_alternatives, section
from solver.report.sections import study_design
from solver.report.sections.bayesian import has_bayesian_weights
from solver.report.sections.certainty import sampling_note
from solver.report.sections.study_design import checks_of, compares_references, in_paragraphs
from solver.report.slow_analyses import BAYESIAN_WEIGHTS
from solver.scoring.result import Result

LEFT_OUT = ("expert_excluded", "expert_faulty", "expert_unfinished", "answer_faulty", "comparison_excluded")  # codes
SOURCES = {"topsis": works.HWANG_YOON, "vikor": works.OPRICOVIC_TZENG, "fuzzy-topsis": works.CHEN}
SHOWN_NOTICES = 25


@section("methods-checks")
def methods_checks(context: ReportContext) -> Iterator[Section]:
    """Describes only the checks whose results the paper goes on to show."""
    texts = paragraph(*_bayesian(context)), paragraph(*_robustness(context)), paragraph(*_cross_checks(context))
    if any(texts):
        yield in_paragraphs("Checks on the result", *texts)


@section("methods-assumptions")
def methods_assumptions(context: ReportContext) -> Iterator[Section]:
    result, title = context.result, "What was assumed or left out"
    messages = [notice.message for notice in result.assumptions]
    messages += [notice.message for notice in result.notices if notice.code in LEFT_OUT]
    if len(messages) > SHOWN_NOTICES:
        rest = message("The workbook lists {count:,} more.", count=len(messages) - SHOWN_NOTICES + 1)
        messages = [*messages[: SHOWN_NOTICES - 1], rest]
    if messages:
        yield Section(title, [Notices.of(title, messages)])
    elif result.project.subset:
        yield in_paragraphs(title, "Nothing was assumed, and no answer of the experts shown was left out.")
    else:
        yield in_paragraphs(title, "Nothing was assumed, and no expert or comparison was left out.")


@section("methods-departures")
def methods_departures(context: ReportContext) -> Iterator[Section]:
    if departures := [*_departures_in_solving(context.result), *_departures_in_design(context.result)]:
        title = "Departures from the published method"
        opening = message(
            "The analysis differs in these ways from its source {work}.", work=works.SHARMA_KUMAR.citation
        )
        yield Section(title, [Paragraph(opening), Notices.of(title, departures)])


@section("works-cited")
def works_cited(context: ReportContext) -> Iterator[Section]:
    texts = []
    for builder in (study_design.methods_weights, study_design.methods_scores, methods_checks, methods_departures):
        if builder.id in context.outlined and builder.applies(context.analysis):
            texts += [text for built in builder.build(context) for text in built.statements]
    if cited := works.cited_in(paragraph(*texts)):
        yield Section("References", [Bibliography(cited)])


def _bayesian(context: ReportContext) -> Iterator[str]:
    analysis, is_used = context.analysis, bool(context.result.posteriors)
    is_shown = "bayesian-weights" in context.outlined and context.has(BAYESIAN_WEIGHTS)
    if not has_bayesian_weights(analysis) or not (is_used or is_shown):
        return
    if not is_used:
        template = "The weights were checked by the Bayesian Best-Worst Method {work}, in which experts count equally."
        yield message(template, work=works.MOHAMMADI_REZAEI.citation)
    yield (
        "The Bayesian model has a Dirichlet(0.01, …, 0.01) prior on the panel's weights and a Gamma(0.01, 0.01) prior "
        "on their concentration. It was sampled by Markov chain Monte Carlo, for each group of criteria."
    )
    posteriors = [group.posterior for group in analysis.posteriors.values()]
    r_hat, draws = max(each.r_hat for each in posteriors), min(each.effective_draws for each in posteriors)
    yield message(
        "R-hat is at most {r_hat:.4f}, with at least {draws:,} effective draws.", r_hat=r_hat, draws=int(draws)
    )
    if not all(each.has_converged for each in posteriors):
        template = "That falls short of the aim of under {r_hat} and over {draws:,}, so these weights are rough."
        yield message(template, r_hat=MOST_R_HAT, draws=FEWEST_EFFECTIVE_DRAWS)


def _robustness(context: ReportContext) -> Iterator[str]:
    if "rank-chances" in context.outlined and context.result.project.alternatives and context.simulation:
        yield "A Monte Carlo simulation gave the chance of each rank."
        yield sampling_note(context.simulation)
        if context.result.is_panel:
            yield "Each draw also varies the experts' shares."
        if context.result.posteriors:
            yield "Its weights are drawn from the posterior."
    if (
        "main-sweeps" in context.outlined
        and has_two_alternatives(context.analysis)
        and len(context.result.project.leaves) > 1
    ):
        yield "Each main criterion's weight was set to 0.1, 0.2, … 0.9 in turn, with the others rescaled."


def _cross_checks(context: ReportContext) -> Iterator[str]:
    if "other-ranks" not in context.outlined or not has_two_alternatives(context.analysis):
        return
    titles = []
    for check in context.analysis.cross_checks.done:
        source = SOURCES.get(check.method.key)
        titles.append(f"{check.method.title} {source.citation}" if source else check.method.title)
    if titles:
        yield message(
            "With the same weights, the alternatives were also ranked by {methods}.", methods=listed(titles, 8)
        )
        yield "Agreement with the study's ranking was measured by Spearman's coefficient on mid-ranks, and by WS."


def _departures_in_solving(result: Result) -> Iterator[str]:
    project, checks = result.project, checks_of(result)
    if checks and project.options.method != "fuzzy-linear":
        yield "Another Best-Worst model was used in place of the linear α-cut one."
    if project.alternatives and project.on_fixed_scale:
        yield "Alternatives were scored on a fixed scale, in place of comparing references."
    if compares_references(result):
        yield (
            "Priorities were interpolated by the most likely values. The source divides fuzzy numbers, but the divisor "
            "usually contains zero."
        )
    if project.options.equal_ties and any(c.comparison.bo.count(1) > 1 or c.comparison.ow.count(1) > 1 for c in checks):
        yield "An item that was judged equal to the best or the worst was held to the same weight."
    if any(not check.consistency.consistent for check in checks):
        yield "Comparisons over their consistency threshold were kept, where the source has them revised."


def _departures_in_design(result: Result) -> Iterator[str]:
    if result.is_panel:
        yield "The source has one decision maker. Here each expert's answers were solved alone, and then pooled."
    if len(result.project.groups) > 1:
        yield "The source has one level of criteria, and this study has sub-criteria."
    if result.is_rough:
        yield "Experts were asked only about alternatives that could still make the shortlist."
    if result.is_assumed:
        yield "Gaps were filled by the software's own rules, as listed above."
