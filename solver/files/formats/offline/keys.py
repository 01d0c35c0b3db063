"""What is hidden in the workbook, so that it can be read when it comes back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.rescaling import FormerScales

FORMAT = 1
KEYS_SHEET = "Weighpoint keys"
MARKER, LABEL, FIRST, SECOND = 1, 2, 3, 4  # the columns of a comparison sheet; the first is hidden


@dataclass(frozen=True)
class Identity:
    """Keys that outlive renaming, by which a returned workbook is recognised."""

    project: str
    keys: Mapping[str, Mapping[str, str]]  # {"criteria" | "alternatives" | "experts": {name: key}}
    former_scales: FormerScales = field(default_factory=dict)
