"""What the analyst writes for a board paper or a research paper."""

from dataclasses import asdict, dataclass


@dataclass(frozen=True)
class OwnText:
    background: str = ""
    recommendation: str = ""
    discussion: str = ""
    next_steps: str = ""
    workshop_notes: str = ""  # the facilitator's

    @property
    def given(self) -> dict[str, str]:
        """The parts that have any text."""
        return {key: text for key, text in asdict(self).items() if text}
