"""The line from a rating to a priority: between its references, past its ends, and where it is assumed.

Between the references it is the interpolation of Corrente, Greco and Rezaei (2024), taken corner by corner.
"""

import numpy as np

from solver.method.fuzzy import Array, crisp_all

LONGEST_EXTRAPOLATION = 0.25  # of a line's span: how far past an end it goes on before it levels off
FAR_OUTSIDE = 0.1  # of the span: past this, the comparison is worth asking again


def slopes_past_ends(likely: Array, heights: Array) -> tuple[Array, Array]:
    """The slopes below the line and above it: the gentler of the end segment's slope and the whole line's.

    Where their signs differ the line is flat. The last axis of `heights` runs along the references.
    """
    whole = (heights[..., -1] - heights[..., 0]) / (likely[-1] - likely[0])
    first = (heights[..., 1] - heights[..., 0]) / (likely[1] - likely[0])
    last = (heights[..., -1] - heights[..., -2]) / (likely[-1] - likely[-2])
    return _gentler(first, whole), _gentler(last, whole)


def _gentler(end: Array, whole: Array) -> Array:
    return np.asarray(np.clip(end, np.minimum(whole, 0), np.maximum(whole, 0)))


def overshoot(values: Array, likely: Array) -> Array:
    """How far each value lies past an end, up to the line's reach. Negative below it, 0 within it."""
    reach = LONGEST_EXTRAPOLATION * (likely[-1] - likely[0])
    return np.asarray(np.clip(values - values.clip(likely[0], likely[-1]), -reach, reach))


def far_outside(values: Array, likely: Array) -> Array:
    """Marks the values more than a tenth of the line's span past either end."""
    margin = FAR_OUTSIDE * (likely[-1] - likely[0])
    return np.asarray((values < likely[0] - margin) | (values > likely[-1] + margin))


def interpolate(values: Array, likely: Array, priorities: Array) -> Array:
    """Each value's priority, by [value, corner]: (1 - λ) u_s + λ u_{s+1} between two references.

    Past an end, that end's TFN is scaled to the height of the continued line, which is never below 0.
    A value that is NaN gives NaN.
    """
    found = np.empty((len(values), 3))
    for corner in range(3):
        found[:, corner] = np.interp(values, likely, priorities[:, corner])
    found[np.isnan(values)] = np.nan
    outside = (values < likely[0]) | (values > likely[-1])
    if len(likely) > 1 and outside.any():
        past = overshoot(values[outside], likely)
        below, above = slopes_past_ends(likely, crisp_all(priorities))
        at_end = crisp_all(found[outside])
        continued = at_end + past * np.where(past < 0, below, above)
        found[outside] *= (continued.clip(min=0) / at_end)[:, None]
    return found


def read_off_lines(values: Array, likely: Array, heights: Array) -> Array:
    """Crisp priorities by [line, value], for many lines over the same references. `heights` is by [line, reference].

    The part past each end is taken as one more segment.
    """
    reach = LONGEST_EXTRAPOLATION * (likely[-1] - likely[0])
    starts = np.concatenate([[likely[0] - reach], likely])
    below, above = slopes_past_ends(likely, heights)
    slopes = np.column_stack([below, np.diff(heights) / np.diff(likely), above])
    at_starts = np.column_stack([heights[:, 0] - reach * below, heights])

    values = values.clip(starts[0], likely[-1] + reach)
    passed = np.zeros(values.shape, dtype=np.int8)
    for reference in likely:
        passed += (values >= reference).view(np.int8)
    segment = passed.astype(np.intp)
    values -= starts.take(segment)
    segment += np.arange(0, slopes.size, len(starts))[:, None]  # its place among the segments of all the lines
    found = at_starts.take(segment) + slopes.take(segment) * values
    return np.asarray(np.maximum(found, 0))


def straight_priority(position: Array, divisor: int) -> Array:
    """The priority on an assumed line, p = (1 + 8λ) / (5T). λ runs from 0 at the worse end to 1 at the better."""
    return np.asarray((1 + 8 * position) / (5 * divisor))


def straight_line(lowest: float, highest: float, divisor: int, rising: bool) -> tuple[Array, Array]:
    """The values and priorities at the ends of an assumed line. Equal values all take its middle."""
    if lowest == highest:
        likely, positions = [lowest], [0.5]
    elif rising:
        likely, positions = [lowest, highest], [0.0, 1.0]
    else:
        likely, positions = [lowest, highest], [1.0, 0.0]
    heights = straight_priority(np.array(positions), divisor)
    return np.array(likely), np.repeat(heights[:, None], 3, axis=1)
