"""The first half of a research paper's methods: the study, the panel, the scales, the model and the scores."""

from collections.abc import Iterator

from solver import VERSION
from solver.method.options import Options
from solver.method.scales import FIVE_WORDS, PAPER
from solver.project.messages import count_in_words, counted, listed, message, paragraph, plural
from solver.project.names import plain_number
from solver.project.value import CriterionKind, Project
from solver.report import works
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section
from solver.report.front_matter import effort_saved
from solver.report.lock_text import lock_history
from solver.report.section_builder import has_ranking, section
from solver.report.sections.group_tables import has_weighings
from solver.report.sections.method_note import rating_words, steps_in_words, usual_mean
from solver.scoring.result import Check, Result

MODELS = {
    "fuzzy-linear": (
        "Each comparison was solved by the linear α-cut fuzzy Best-Worst model {work}, which minimises the largest "
        "deviation |w(i) − a(i, j) w(j)| at both ends of every α-cut.",
        works.SHARMA_KUMAR,
    ),
    "fuzzy-ratio": (
        "Each comparison was solved by the α-cut fuzzy Best-Worst model {work}, which minimises the largest deviation "
        "|w(i) / w(j) − a(i, j)| at both ends of every α-cut.",
        works.RATANDHARA_KUMAR,
    ),
    "crisp-linear": (
        "Each comparison was solved by the linear Best-Worst model {work}, which minimises the largest deviation "
        "|w(i) − a(i, j) w(j)|.",
        works.REZAEI_2016,
    ),
    "crisp-ratio": (
        "Each comparison was solved by the original Best-Worst model {work}, which minimises the largest deviation "
        "|w(i) / w(j) − a(i, j)|.",
        works.REZAEI_2015,
    ),
}
FIXED_SCALE = "Each rating or value was given a worth from 0 to 1 on a fixed scale, and scores are shown out of 100."
HOW_JUDGED = {
    CriterionKind.RATED: "rated by the experts",
    CriterionKind.HIGHER: "measured, with higher values better",
    CriterionKind.LOWER: "measured, with lower values better",
    CriterionKind.COMPARED: "judged by comparing the alternatives directly",
}


@section("methods-study")
def methods_study(context: ReportContext) -> Iterator[Section]:
    result = context.result
    software = message("All calculations were made with Weighpoint {version}.", version=VERSION)
    yield in_paragraphs("The study and its panel", paragraph(_size(result.project), *_panel(result), software))


@section("methods-weights")
def methods_weights(context: ReportContext) -> Iterator[Section]:
    result, options = context.result, context.result.project.options
    asked = lock_history(result.project)
    if has_weighings(context.analysis):
        template = (
            "In each group of criteria, an expert named the most and the least important, and compared the others with "
            "those two, as in the Best-Worst Method {work}."
        )
        asked.append(message(template, work=works.REZAEI_2015.citation))
    if checks_of(result):
        asked += [_answer_scale(options), *_model(options)]
    yield in_paragraphs("Weights", paragraph(*asked), paragraph(*_pooling(result)), paragraph(*_consistency(result)))


@section("methods-scores", has_ranking)
def methods_scores(context: ReportContext) -> Iterator[Section]:
    result, project = context.result, context.result.project
    scores = [FIXED_SCALE] if project.on_fixed_scale else list(_by_references(result))
    if result.is_panel:
        scores.append("On each criterion, the panel's figure is the mean of the experts' figures, by their shares.")
    if project.has_agreed:
        scores.append("Where the panel agreed a rating, that rating was used in place of the mean.")
    if result.out:
        scores.append("Alternatives that were out of the running were not ranked, but still counted for the scaling.")
    scores.append("An alternative's score is the weighted sum of its figures over the criteria.")
    yield in_paragraphs("Scores", paragraph(*_ratings(project)), paragraph(*scores))


def in_paragraphs(title: str, *texts: str) -> Section:
    """A section with each text that is not empty as a paragraph."""
    return Section(title, [Paragraph(text) for text in texts if text])


def checks_of(result: Result) -> list[Check]:
    return [check for solved in result.experts for check in solved.checks]


def compares_references(result: Result) -> bool:
    """Whether any priority is read off a line through compared references."""
    return any(not curve.assumed for solved in result.experts for curve in solved.curves.values())


def _size(project: Project) -> str:
    criteria = counted(len(project.leaves), "criterion", "criteria")
    if len(project.groups) > 1:
        main = counted(len(project.groups[None]), "main criterion", "main criteria")
        criteria = message("{criteria} under {main}", criteria=criteria, main=main)
    if not project.alternatives:
        return message("The study weighs {criteria}.", criteria=criteria)
    template = "The study ranks {alternatives} on {criteria}."
    return message(template, alternatives=counted(len(project.alternatives), "alternative"), criteria=criteria)


def _panel(result: Result) -> Iterator[str]:
    project, count = result.project, len(result.experts)
    listed_experts = project.subset.panel if project.subset else len(project.experts)
    if not count:
        yield "No expert's answers are used."
    elif count < listed_experts:
        template = "It uses the answers of {count:,} of the panel's {listed:,} experts."
        yield message(template, count=count, listed=listed_experts)
    else:
        yield plural(count, "It uses the answers of one expert.", "It uses the answers of {count:,} experts.")
    if result.is_panel and len(set(result.shares.round(12))) > 1:
        template = "They have different shares in the result, from {least:.1%} to {most:.1%}."
        yield message(template, least=result.shares.min(), most=result.shares.max())
    elif result.is_panel:
        yield "They count equally."
    if any(not own.expert.weighs or own.expert.judges is not None for own in result.experts):
        yield "Not every expert was asked about every part."
    if project.round_number > 1:
        yield message("The answers are those of round {number}.", number=project.round_number)


def _answer_scale(options: Options) -> str:
    scale = options.answer_scale
    if scale == PAPER and options.fuzzy:
        return (
            "Answers run from 1 (equal) to 9 (absolute). An answer v from 2 to 8 stands for the triangular fuzzy "
            "number (v − 1, v, v + 1), and 1 and 9 are exact."
        )
    if scale == PAPER:
        return "Answers run from 1 (equal) to 9 (absolute), and are taken as exact."
    template = "Answers are on the study's own scale: {steps}."
    if scale == FIVE_WORDS:
        template = "Answers are on a scale of five words {work}: {steps}."
    steps = message(template, steps=steps_in_words(scale), work=works.GUO_ZHAO.citation)
    return paragraph(steps, "" if options.fuzzy else "Only the middle value of each is used.")


def _model(options: Options) -> Iterator[str]:
    template, work = MODELS[options.method]
    yield message(template, work=work.citation)
    if options.fuzzy and options.levels == "exact":
        yield "The constraints hold for every α from 0 to 1."
    elif options.fuzzy:
        yield message("The constraints hold at {levels:,} evenly spaced α levels.", levels=options.levels)
    if options.ratio:
        yield "Each weight is the midpoint of its range over the optimal solutions, rescaled so that all sum to 1."
    if options.fuzzy:
        yield "A fuzzy number (l, m, u) has the crisp value (l + 4m + u) / 6."


def _pooling(result: Result) -> Iterator[str]:
    project = result.project
    compared = [parent for parent in project.compared_groups if parent not in result.uncompared_groups]
    if result.posteriors:
        template = (
            "The panel's weights are the posterior means of the Bayesian Best-Worst Method {work}, in which experts "
            "count equally and each answer is taken at its middle value."
        )
        yield message(template, work=works.MOHAMMADI_REZAEI.citation)
        if len(result.posteriors) < len(compared):
            yield "A group that fewer than two experts compared in full takes the arithmetic mean."
    elif result.is_panel and compared:
        yield message("The panel's weights are the {kind} mean of the experts' own.", kind=usual_mean(project))
    if typed := [parent for parent in result.uncompared_groups if project.typed_weights(parent)]:
        names = listed((name for parent in typed for name in project.groups[parent]), most=12)
        yield message("The weights of {names} were set by the analyst.", names=names)
    if len(project.leaves) == 1:
        yield "The one criterion has all the weight."
    elif len(result.uncompared_groups) > len(typed):
        yield "In a group that nobody compared, equal weights are assumed."
    if len(project.groups) > 1:
        yield "A sub-criterion's global weight is its local weight times its parent's global weight."


def _consistency(result: Result) -> Iterator[str]:
    checks = checks_of(result)
    if not checks:
        return
    template = "Consistency was judged by the input-based ratio CR and its thresholds {work}."
    yield message(template, work=works.GUO_QI.citation)
    ratios, failing = [c.consistency.cr for c in checks], sum(not c.consistency.consistent for c in checks)
    one, other = (
        "The one comparison passes, with a CR of {most:.4f}.",
        "All {count:,} comparisons pass, with a CR of at most {most:.4f}.",
    )
    if failing:
        one = "The one comparison does not pass, with a CR of {most:.4f}, and was kept."
        other = (
            "Of the {count:,} comparisons, {failing:,} did not pass, and all were kept. The largest CR is {most:.4f}."
        )
    yield plural(len(checks), one, other, failing=failing, most=max(ratios))
    if len({check.part for check in checks}) > 1:
        yield "These figures cover the comparisons of alternatives as well as those of criteria."
    if result.project.options.answer_scale != PAPER:
        yield "The thresholds were published for another answer scale, and are borrowed."
    elif any(check.consistency.borrowed_from for check in checks):
        yield "Where a comparison lies outside the published table, the nearest threshold was used."


def _ratings(project: Project) -> Iterator[str]:
    kinds = [leaf.kind for leaf in project.leaves]
    for kind, how in HOW_JUDGED.items():
        if kinds.count(kind) == len(kinds) > 1:
            yield message("Every criterion was {how}.", how=how)
        elif kind in kinds:
            count = kinds.count(kind)
            number = count_in_words(count).capitalize()
            yield plural(
                count, "{number} criterion was {how}.", "{number} criteria were {how}.", number=number, how=how
            )
    if CriterionKind.RATED in kinds and project.rating_words:
        yield message("Ratings could be given in words: {words}.", words=rating_words(project))
    elif CriterionKind.RATED in kinds:
        low, high = map(plain_number, project.scale)
        template = "A rating is a most likely value from {low} to {high}, to which an expert could add a range."
        yield message(template, low=low, high=high)


def _by_references(result: Result) -> Iterator[str]:
    if compares_references(result):
        template = (
            "Following the parsimonious Best-Worst Method {work}, an expert compared up to {count} reference "
            "alternatives on a criterion. The priorities of the others were interpolated linearly between the "
            "references, by their most likely values."
        )
        most = max(len(curve.references) for solved in result.experts for curve in solved.curves.values())
        yield message(template, work=works.CORRENTE.citation, count=most)
    if effort := effort_saved(result):
        yield message("That took {effort}", effort=effort)
