"""The candidates' names, out of headings that may be whole questions."""

from collections.abc import Sequence

from solver.project import size_limits
from solver.project.names import clean_name, fold

SHARED_RUN = 3  # this many words in every heading are the question's, and no part of a name
MARKS = " :;,.-–—?[]\"“”'‘’"
LONGEST_PLAIN_NAME = 60


def names_in(headings: Sequence[str]) -> list[str]:
    """A name for each heading: the words by which it first differs from the others, if the headings are questions."""
    whole = [clean_name(heading) for heading in headings]
    are_questions = all("?" in heading or "[" in heading or len(heading) > LONGEST_PLAIN_NAME for heading in whole)
    if are_questions and len(whole) > 1:
        short = _own_words([heading.replace("[", " ").replace("]", " ").split() for heading in whole])
        if all(short) and len(set(map(fold, short))) == len(short):
            return list(map(_within_the_limit, short))
    return list(map(_within_the_limit, whole))


def _own_words(headings: list[list[str]]) -> list[str]:
    start = _shared_start(headings)
    rests = [words[start:] for words in headings]
    end = _shared_start([words[::-1] for words in rests])
    rests = [words[: len(words) - end] for words in rests]
    shared = set.intersection(*(set(_runs(words)) for words in rests))
    names = []
    for words in rests:
        stop = next((place for place, run in enumerate(_runs(words)) if run in shared), len(words))
        names.append(" ".join(words[:stop]).strip(MARKS))
    return names


def _shared_start(headings: list[list[str]]) -> int:
    """How many words they all begin with."""
    differing = (place for place, words in enumerate(zip(*headings, strict=False)) if len(set(words)) > 1)
    return next(differing, min(map(len, headings)))


def _runs(words: list[str]) -> list[tuple[str, ...]]:
    return [tuple(words[place : place + SHARED_RUN]) for place in range(len(words) - SHARED_RUN + 1)]


def _within_the_limit(name: str) -> str:
    """A long name loses its middle, as headings often differ only at one end."""
    half = size_limits.NAME_LENGTH // 2 - 1
    return name if len(name) <= size_limits.NAME_LENGTH else f"{name[:half]}…{name[-half:]}"
