"""One file a layout: it guesses a plan for a table, and reads a table by its plan."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from solver.files.layouts.layout import Layout


@cache
def layouts() -> dict[str, Layout]:
    """Every layout that a file in this folder defines, by its key."""
    found = []
    for module in iter_modules(__path__):
        defined = vars(import_module(f"{__name__}.{module.name}")).values()
        found += [value for value in defined if isinstance(value, Layout)]
    return {layout.key: layout for layout in sorted(found, key=lambda layout: layout.precedence)}
