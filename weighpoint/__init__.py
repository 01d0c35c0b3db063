"""Weighpoint's Python API. It needs no Django set-up; docs/python.md describes it."""

from weighpoint import name_clashes  # noqa: F401 - before anything imports `solver`

# isort: split
from solver import VERSION as __version__
from solver.errors import InputError, SolverError
from weighpoint.api import References, Solution, Weights, example, model, next_step, references, solve, weights
from weighpoint.screening import Screening, screen

__all__ = [
    "InputError",
    "References",
    "Screening",
    "Solution",
    "SolverError",
    "Weights",
    "__version__",
    "example",
    "model",
    "next_step",
    "references",
    "screen",
    "solve",
    "weights",
]
