"""The bundled projects: the paper's two cases, and made-up ones."""

from pathlib import Path

from solver.errors import InputError

EXAMPLES = {
    "flats": ("Four flats", "Made-up data: one person scores 4 flats on 5 criteria, on a fixed scale."),
    "warehouse": ("Warehouse sites", "A published case: 20 sites in Gujarat on 5 criteria."),
    "countries": ("Country areas", "A small published case: 10 countries on 1 criterion."),
    "budget": ("Sites on a budget", "The warehouse case with made-up costs, areas and zones, and limits on them."),
    "suppliers": ("Supplier panel", "Made-up data: 5 experts, sub-criteria and measured criteria."),
    "clinic": ("Clinic site", "Made-up data: 7 specialists with their own parts, gaps, and a second round."),
    "cleaning": (
        "Cleaning bids",
        "Made-up data: 7 bids and 3 evaluators, with requirements, reasons and agreed scores.",
    ),
}


def example_path(name: str) -> Path:
    if name not in EXAMPLES:
        raise InputError(f"There is no example “{name}”; choose one of {', '.join(EXAMPLES)}.")
    return Path(__file__).with_name(f"{name}.json")
