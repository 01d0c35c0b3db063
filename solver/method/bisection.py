"""The search for a ratio model's least error."""

from collections.abc import Callable

from solver.method.scales import Scale

RATIO_PRECISION = 1e-9


def bisect_error(is_enough: Callable[[float], bool], scale: Scale) -> float:
    """The least ε that is enough, or just above it."""
    low, high = 0.0, float(scale.span[1])  # equal weights miss no answer by as much as the scale's largest value
    while high - low > RATIO_PRECISION:
        middle = (low + high) / 2
        if is_enough(middle):
            high = middle
        else:
            low = middle
    return high
