"""A sheet of the BWM Excel solver: best-to-others across, and others-to-worst downwards."""

from collections.abc import Sequence

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import Sheet, ValueCells
from solver.files.detection.solver_blocks import SolverBlockFinder, is_filled, title_above
from solver.files.detection.table import InputTable
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.comparisons import AnswerCells, ItemLabel, merge_comparison, subject_of_part
from solver.files.merging.draft import Draft
from solver.files.plans.plan import Confidence, Plan, SolverBlock, TablePart
from solver.files.plans.questions import Question
from solver.method.options import Options
from solver.method.weights import solve_weights
from solver.project.messages import listed
from solver.project.names import clean_name
from solver.project.value import Answers

SAME_WEIGHT = 0.001  # stored weights are often rounded to three places
NO_BLOCKS = Question(
    "No best-to-others and others-to-worst blocks were found. In which two cells do they start?",
    blocking=True,
    command="Name the cell to the left of, or above, each list of criteria, as in --blocks B9,B12.",
)


def guess(table: InputTable) -> Plan:
    finder = SolverBlockFinder(table)
    blocks = finder.given() if table.shape.blocks else finder.labelled() or finder.unlabelled()
    if not blocks:
        return Plan(table.sheet, SOLVER_WORKBOOK.key, Confidence.NO, questions=(NO_BLOCKS,))
    filled = list(filter(is_filled, blocks))
    parts = []
    for number, block in enumerate(filled, 1):
        title = table.sheet.name or ""
        if len(filled) > 1:
            title = clean_name(title_above(table, block, blocks)) or f"{title} block {number}".strip()
        parts.append(TablePart(title, tuple(name.text for name in block.names), block=block))
    return Plan(table.sheet, SOLVER_WORKBOOK.key, Confidence.SURE, parts=tuple(parts), unfilled=not filled)


def read(plan: Plan, draft: Draft) -> None:
    for part in plan.parts:
        if part.block:
            _read_block(plan, draft, part, part.block)


def _read_block(plan: Plan, draft: Draft, part: TablePart, block: SolverBlock) -> None:
    labels = [ItemLabel(spot) for spot in block.names]
    subject = subject_of_part(draft, plan.sheet, labels, part)
    expert = draft.expert(plan, name=part.expert)
    if subject is None or expert is None:
        return
    for spot in block.lone:
        draft.problems.at(plan.sheet, spot, f"“{spot.text}” is in only one of the two lists", draft.blamed)
    if block.lone:
        return
    bo = dict(zip(subject.items, block.bo, strict=True))
    ow = dict(zip(subject.items, block.ow, strict=True))
    answers = merge_comparison(draft, plan.sheet, expert.name, subject, AnswerCells(bo, ow, block.best, block.worst))
    stored = _numbers(block.weights)
    if answers and not answers.missing and stored:
        _compare_weights(draft, plan.sheet, block.weights[0], answers, dict(zip(subject.items, stored, strict=True)))


def _numbers(spots: Sequence[ValueCells]) -> list[float]:
    """The cells' numbers; empty unless every cell holds one."""
    notation = Notation.of(spot.value for spot in spots)
    try:
        return [notation.number(spot.value) for spot in spots]
    except NumberError:
        return []


def _compare_weights(draft: Draft, sheet: Sheet, spot: ValueCells, answers: Answers, stored: dict[str, float]) -> None:
    """Notes where the stored weights do not follow from the answers.

    The solver's cells keep their old weights until Solve is pressed again.
    """
    options = Options("crisp-linear", equal_ties=False, answer_scale=draft.wording.scale)
    ours = dict(zip(answers.items, solve_weights(answers.comparison(), options).crisp, strict=True))
    where = sheet.where(spot.row)
    differing = [name for name in stored if abs(stored[name] - ours[name]) > SAME_WEIGHT]
    if not differing:
        draft.notes.append(
            f"{where}: the stored weights agree with these answers by the solver's method, crisp-linear. "
            "A fuzzy method gives slightly different ones."
        )
        return
    examples = listed([f"{name} {stored[name]:.3f} against {ours[name]:.3f}" for name in differing], most=4)
    draft.notes.append(
        f"{where}: the stored weights are stale. They differ from what these answers give by the solver's method, "
        f"crisp-linear ({examples}). The answers were used."
    )


SOLVER_WORKBOOK = Layout(
    key="solver",
    title="a sheet of the BWM Excel solver",
    holds=TableContent.WEIGHING,
    precedence=10,
    guess=guess,
    read=read,
    one_expert=True,
    summary="The workbook as you filled it in. Its Example sheet and unfilled sheets are passed over.",
    template_headers=(3, 6),
    template=[
        ["Select the Best", "Price"],
        ["Select the Worst", "Delivery"],
        [],
        ["Best to Others", "Price", "Quality", "Delivery"],
        ["Price", 1, 2, 8],
        [],
        ["Others to the Worst", "Delivery"],
        ["Price", 8],
        ["Quality", 4],
        ["Delivery", 1],
    ],
)
