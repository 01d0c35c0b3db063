"""One file a subject: when it applies, which slow analyses it needs, and what it says."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from solver.report.section_builder import SectionBuilder


@cache
def section_builders() -> dict[str, SectionBuilder]:
    """Every section that a file in this folder declares, by its id."""
    builders: dict[str, SectionBuilder] = {}
    for module in iter_modules(__path__):
        for value in vars(import_module(f"{__name__}.{module.name}")).values():
            if isinstance(value, SectionBuilder) and builders.setdefault(value.id, value) is not value:
                raise ValueError(f"Two sections have the id “{value.id}”.")
    return builders
