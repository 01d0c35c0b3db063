"""Cuts a sheet into blocks: the separate tables on it.

Empty columns and empty rows propose the cuts. A cut is taken back where the two sides are plainly one table, as
when a spacer column follows the names, or a blank line parts two groups of alternatives.
"""

from solver.files.cells.sheet import Row
from solver.files.detection.block import Block
from solver.files.guessing.blocks.column_cuts import side_by_side
from solver.files.guessing.blocks.row_cuts import one_above_another

DEEPEST = 3  # cuts within cuts


def blocks_of(rows: list[Row]) -> list[Block]:
    """From the top left, in reading order."""
    blocks = _cut(Block(rows), DEEPEST) if rows else []
    return sorted(blocks, key=lambda block: (block.rows[0].number, min(block.rows[0].cells)))


def _cut(block: Block, depth: int) -> list[Block]:
    parts = side_by_side(block)
    if len(parts) < 2:
        parts = one_above_another(block)
    if len(parts) < 2 or not depth:
        return parts
    return [inner for part in parts for inner in _cut(part, depth - 1)]
