"""Results as readable text for the terminal."""

from solver.analysis import Analysis
from solver.method.options import Options
from solver.method.revisions import smallest_revisions
from solver.report import answer_tables, choice_tables, result_tables, robustness_tables, sentences
from solver.scoring.result import Check


def weights_text(check: Check, options: Options) -> str:
    consistency, verdict = check.consistency, answer_tables.verdict(check).lower()
    lines = [answer_tables.solved_comparison(check).as_text(), ""]
    error = f"Error        {check.weights.error:.8f}"
    if options.fuzzy:
        bound = f" (the paper's bound is {options.grid_bound:.4f})" if options.grid_bound else ""
        lines += [f"Method       {options.method}, levels {options.levels}", error]
        lines.append(f"Grid error   {check.weights.grid_error:.1e}{bound}")
    else:
        lines += [f"Method       {options.method}", error]
    lines.append(f"Consistency  {consistency.cr:.4f} against {consistency.threshold:.4f}: {verdict}")
    lines.append(f"OPV          {check.opv:.2%}")
    lines += [
        f"Would pass   --bo {','.join(map(str, revision.bo))} --ow {','.join(map(str, revision.ow))}"
        for revision in smallest_revisions(check.comparison, options.solved_scale)
    ]
    return "\n".join(lines)


def result_text(analysis: Analysis, robust: bool) -> str:
    result = analysis.result
    tables = [
        result_tables.ranking(result, analysis.simulation if robust else None),
        result_tables.weights_tree(result),
        result_tables.weights_ranked(result),
        answer_tables.consistency(result),
    ]
    if robust and result.project.alternatives:
        tables += [robustness_tables.stable_ranges(analysis), robustness_tables.decisive_answers(analysis)]
    if result.project.choice:
        tables.insert(0, choice_tables.chosen(analysis.decision))
    if robust and result.project.choice:
        tables += [choice_tables.reasons(analysis.explanation), choice_tables.next_best(analysis.explanation)]
        tables.append(choice_tables.chances(analysis.decision, analysis.choice_chances))
    opening = [*sentences.summary(analysis, robust), sentences.who_counts(result), sentences.effort_saved(result)]
    blocks = (table.as_text() for table in tables if table and table.rows)
    paragraphs = [result.project.title, "\n".join(filter(None, opening))]
    if result.assumptions:
        paragraphs.append("\n".join(["What was assumed", *(notice.message for notice in result.assumptions)]))
    return "\n\n".join([*paragraphs, *blocks])
