"""One solved comparison as readable text, for `weighpoint weights`."""

from solver.method.options import Options
from solver.method.revisions import smallest_revisions
from solver.report.render.text import table_text
from solver.report.sections.comparison import comparison_weights_table
from solver.report.sections.consistency import verdict
from solver.scoring.result import Check


def weights_text(check: Check, options: Options) -> str:
    consistency = check.consistency
    lines = [table_text(comparison_weights_table(check)), ""]
    error = f"Error        {check.weights.error:.8f}"
    if options.fuzzy:
        bound = f" (the paper's bound is {options.grid_bound:.4f})" if options.grid_bound else ""
        lines += [f"Method       {options.method}, levels {options.levels}", error]
        lines.append(f"Grid error   {check.weights.grid_error:.1e}{bound}")
    else:
        lines += [f"Method       {options.method}", error]
    lines.append(f"Consistency  {consistency.cr:.4f} against {consistency.threshold:.4f}: {verdict(check).lower()}")
    lines.append(f"OPV          {check.opv:.2%}")
    lines += [
        f"Would pass   --bo {','.join(map(str, revision.bo))} --ow {','.join(map(str, revision.ow))}"
        for revision in smallest_revisions(check.comparison, options.solved_scale)
    ]
    return "\n".join(lines)
