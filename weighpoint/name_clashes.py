"""Says so plainly when a file of the user's has the name of one of our packages, and is found first."""

from importlib.util import find_spec
from pathlib import Path


def check(name: str) -> None:
    spec = find_spec(name)
    ours = Path(__file__).resolve().parent.parent / name
    if spec is not None and spec.origin is not None and Path(spec.origin).resolve().parent != ours:
        raise ImportError(
            f"{spec.origin} hides Weighpoint's own package “{name}”. Rename it, or run Python from another folder."
        )


check("solver")
