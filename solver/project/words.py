"""The words that a study puts in the place of “important”, “better”, “criteria” and “alternatives”."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, fields

from solver.project.messages import listed


@dataclass(frozen=True)
class OwnWords:
    """A study's own words. Each is empty where the usual word stands."""

    more_important: str = ""  # as in “How much more of an obstacle is A than B?”
    most_important: str = ""  # as in “Which is the greatest obstacle?”
    least_important: str = ""
    better: str = ""
    best: str = ""
    worst: str = ""
    criteria: str = ""
    alternatives: str = ""

    @property
    def given(self) -> dict[str, str]:
        return {key: word for key, word in asdict(self).items() if word}


WORD_KEYS = tuple(field.name for field in fields(OwnWords))
GO_TOGETHER = (("more_important", "most_important", "least_important"), ("better", "best", "worst"))


def missing_words(words: OwnWords) -> list[str]:
    """The keys that are empty, although another form of the same word is given."""
    given, missing = words.given, []
    for keys in GO_TOGETHER:
        if any(key in given for key in keys):
            missing += [key for key in keys if key not in given]
    return missing


def word_problems(words: OwnWords) -> Iterator[str]:
    if missing := missing_words(words):
        yield f"The wording lacks {listed(missing)}. A word is replaced in all three of its forms, or in none."
