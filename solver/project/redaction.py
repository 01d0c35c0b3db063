"""Takes names out of what people have written, such as the reason for an agreed score."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from solver.project.value import Project

SHORTEST_WORD = 3  # of a name, that may stand for it
LONGEST_CASED_NAME = 3  # up to this length a name is found only in its own case, so that “A” does not find “a”
Rewrite = Callable[[str], str]
_LETTER = r"[^\W_\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff]"  # of a script that has spaces between its words


class Redactor:
    """Replaces names in a text. `stand_ins` says what takes each one's place, and `kept` are names that must stay.

    It also replaces the first or the last word of a name, if no other name has that word: “Harbour” for “Harbour
    Services”. A description or a nickname is beyond it.
    """

    def __init__(self, stand_ins: Mapping[str, str], kept: Iterable[str] = ()) -> None:
        names: dict[str, str | None] = dict.fromkeys(kept)
        names |= {name: stand_in for name, stand_in in stand_ins.items() if name not in names}
        uses = Counter(word for name in names for word in set(_words(name.casefold())))
        forms = {}
        for name, stand_in in names.items():
            forms[_pattern_of(name)] = stand_in
            for word in _ends_of(name):
                if stand_in and uses[word.casefold()] == 1:
                    forms.setdefault(re.escape(word), stand_in)
        self._forms = [(re.compile(_whole(form)), forms[form]) for form in forms]

    def __call__(self, text: str) -> str:
        found = [(match, stand_in) for pattern, stand_in in self._forms for match in pattern.finditer(text)]
        found.sort(key=lambda entry: (entry[0].start(), -entry[0].end()))
        pieces, done = [], 0
        for match, stand_in in found:
            if match.start() >= done:
                pieces += [text[done : match.start()], stand_in or match[0]]
                done = match.end()
        return "".join([*pieces, text[done:]])


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", name)


def _ends_of(name: str) -> list[str]:
    """The first and the last word of a name, where they could be taken for the name itself."""
    words = _words(name)
    ends = [*words[:1], *words[-1:]]
    return [word for word in ends if len(word) >= SHORTEST_WORD and word.isalpha() and not word.islower()]


def _pattern_of(name: str) -> str:
    pattern = r"\s+".join(map(re.escape, name.split()))
    return pattern if len(name) <= LONGEST_CASED_NAME else f"(?i:{pattern})"


def _whole(pattern: str) -> str:
    return f"(?<!{_LETTER}){pattern}(?!{_LETTER})"


def public_names(project: Project) -> list[str]:
    """The names that every reader may see."""
    return [*project.criterion, *(requirement.name for requirement in project.requirements)]


def _with_reasons_rewritten(project: Project, rewrite: Rewrite) -> Project:
    """The project with each written reason for a score or a status passed through `rewrite`."""

    def rewritten(reasons: Mapping[str, str]) -> dict[str, str]:
        return {key: rewrite(reason) for key, reason in reasons.items()}

    criteria = [replace(entry, agreed_reasons=rewritten(entry.agreed_reasons)) for entry in project.criteria]
    alternatives = []
    for entry in project.alternatives:
        if entry.is_ruled_out:
            entry = replace(entry, fails=rewritten(entry.fails), withdrawn=rewrite(entry.withdrawn))
        alternatives.append(entry)
    locks = [replace(lock, reason=rewrite(lock.reason)) for lock in project.locks]
    candidates = [replace(candidate, note=rewrite(candidate.note)) for candidate in project.candidates]
    experts = []
    for expert in project.experts:
        reasons = {leaf: rewritten(texts) for leaf, texts in expert.reasons.items()}
        experts.append(replace(expert, reasons=reasons, comments=rewritten(expert.comments)))
    project = replace(project, criteria=tuple(criteria), alternatives=tuple(alternatives))
    return replace(project, experts=tuple(experts), locks=tuple(locks), candidates=tuple(candidates))


def _has_reasons(project: Project) -> bool:
    if any(entry.agreed_reasons for entry in project.criteria) or any(expert.reasons for expert in project.experts):
        return True
    return bool(project.locks or project.candidates) or any(
        alternative.is_ruled_out for alternative in project.alternatives
    )


def without_names_in_reasons(project: Project, stand_ins: Mapping[str, str]) -> Project:
    """The project with these people's names replaced wherever a written reason has them."""
    if not _has_reasons(project):
        return project
    others = [expert.name for expert in project.experts if expert.name not in stand_ins]
    kept = [*public_names(project), *project.alternative_names, *others]
    return _with_reasons_rewritten(project, Redactor(stand_ins, kept))
