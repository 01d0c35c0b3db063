"""The stages through which a facilitator moves a room."""

from enum import StrEnum

from solver.project.parts import Part


class Stage(StrEnum):
    """What the experts' links ask for now. Proposing and screening also work with no room open."""

    NONE = ""  # the whole questionnaire, at each expert's own pace
    JOIN = "join"
    PROPOSE = "propose"
    SCREEN = "screen"
    WEIGH = "weigh"
    SCORE = "score"
    RESULT = "result"

    @property
    def is_about_candidates(self) -> bool:
        return self in (Stage.PROPOSE, Stage.SCREEN)

    def asks(self, part: Part) -> bool:
        """Whether this part of the questionnaire belongs to the stage."""
        own = Stage.WEIGH if part is Part.IMPORTANCE else Stage.SCORE
        return self in (Stage.NONE, own)
