"""The limits of a choice, as sentences with blanks. A sentence with no figure is no limit."""

import hashlib
from dataclasses import dataclass, field

from django.http import QueryDict

from elicitation.questionnaire.local_numbers import analysts_notation
from solver.choosing.facts import usable_facts
from solver.choosing.limits import sides_of
from solver.files.cells.columns import read_typed
from solver.files.cells.numbers import NumberError
from solver.files.formats.project_json import choice_entry
from solver.project import size_limits
from solver.project.choice import Bounds, BoundsKind, Choice
from solver.project.names import NameIndex, clean_name
from solver.project.value import Project

LEADS = {
    BoundsKind.TOTALS: "Total",
    BoundsKind.EACH: "From each",
    BoundsKind.NEEDS: "Only those with",
    "include": "Always take",
    "exclude": "Never take",
}
BY_NAME = ("include", "exclude")
MOST, LEAST = "at most", "at least"


@dataclass
class LimitSentence:
    kind: str
    of: str = ""  # a fact, or an alternative
    side: str = MOST
    figure: str = ""
    number: str = ""  # in the form that was sent
    error: str = ""
    options: list[str] = field(default_factory=list)  # for `of`, where that is a fact

    @property
    def lead(self) -> str:
        return LEADS[self.kind]

    @property
    def is_by_name(self) -> bool:
        return self.kind in BY_NAME


def signature(choice: Choice) -> str:
    """A digest of the limits, which ties the form to those that it showed."""
    return hashlib.sha256(repr(choice_entry(choice)).encode()).hexdigest()[:16]


class LimitsForm:
    def __init__(self, project: Project, post: QueryDict | None = None, wants_more: bool = False) -> None:
        self.project, self.signature = project, signature(project.choice)
        self.facts = usable_facts(project)
        self.error = self.count_error = ""
        self.warned_of = ""  # the signature of limits that were saved elsewhere, once the page has said so
        if post is None:
            count = project.choice.count
            self.count, self.sentences = "" if count is None else str(count), _sentences_of(project.choice)
        else:
            self.count, self.sentences = clean_name(post.get("count", "")), _sentences_in(post)
        for kind in LEADS:
            self._complete(kind, wants_more)
        self.sentences.sort(key=lambda sentence: list(LEADS).index(sentence.kind))

    def _complete(self, kind: str, wants_more: bool) -> None:
        """Adds a blank sentence where there is none of its kind, and gives each the facts to choose from."""
        labels = [name for name in self.facts if self._has_labels(name)]
        numbers = [name for name in self.facts if name not in labels]
        options = [*labels, *numbers] if kind == BoundsKind.EACH else numbers
        if wants_more or not any(sentence.kind == kind for sentence in self.sentences):
            if kind in BY_NAME:
                self.sentences.append(LimitSentence(kind))
            elif options:
                self.sentences.append(LimitSentence(kind, options[0], MOST if kind == BoundsKind.TOTALS else LEAST))
        for sentence in self.sentences:
            if sentence.kind == kind:
                sentence.options = list(dict.fromkeys([*options, sentence.of]))

    def _has_labels(self, name: str) -> bool:
        return any(isinstance(entry.facts.get(name), str) for entry in self.project.alternatives)

    @property
    def has_errors(self) -> bool:
        return bool(self.error or self.count_error or any(sentence.error for sentence in self.sentences))

    def read(self) -> Choice:
        """Reads the limits from the form, and notes each fault beside its sentence."""
        bounds: dict[str, list[Bounds]] = {kind: [] for kind in LEADS}
        names: dict[str, dict[str, None]] = {kind: {} for kind in BY_NAME}
        known = NameIndex(self.project.alternative_names, "alternatives")
        for sentence in self.sentences:
            try:
                if sentence.is_by_name and sentence.of:
                    names[sentence.kind][_known_name(sentence.of, known)] = None
                elif sentence.figure:
                    bounds[sentence.kind].append(_bounds(sentence))
            except NumberError as error:
                sentence.error = f"{str(error).removesuffix('.')}."
        if sum(map(len, bounds.values())) > size_limits.LIMITS_ON_FACTS:
            self.error = f"There can be at most {size_limits.LIMITS_ON_FACTS} limits on facts."
        totals, each, needs = (tuple(bounds[kind]) for kind in BoundsKind)
        return Choice(self._count(), totals, each, needs, tuple(names["include"]), tuple(names["exclude"]))

    def _count(self) -> int | None:
        try:
            return _whole(self.count) if self.count else None
        except NumberError as error:
            self.count_error = f"{error}."
            return None


def _known_name(text: str, known: NameIndex) -> str:
    name = known.find(text)
    if name is None:
        raise NumberError(known.unknown(text))
    return name


def _whole(text: str) -> int:
    number = read_typed(text, analysts_notation())
    if not number.is_integer() or not 0 <= number <= size_limits.ALTERNATIVES:
        raise NumberError(f"“{text[:40]}” is not a whole number from 0 to {size_limits.ALTERNATIVES:,}")
    return int(number)


def _bounds(sentence: LimitSentence) -> Bounds:
    if sentence.kind == BoundsKind.EACH:
        figure: float = _whole(sentence.figure)
    else:
        figure = read_typed(sentence.figure, analysts_notation())
    return Bounds(sentence.of, at_most=figure) if sentence.side == MOST else Bounds(sentence.of, at_least=figure)


def _sentences_of(choice: Choice) -> list[LimitSentence]:
    sentences = []
    for kind, bounds in choice.bounds():
        for side in sides_of(bounds):
            figure = analysts_notation().written(side.figure)
            sentences.append(LimitSentence(kind, bounds.of, MOST if side.is_upper else LEAST, figure))
    sentences += [LimitSentence("include", name) for name in choice.include]
    sentences += [LimitSentence("exclude", name) for name in choice.exclude]
    return sentences


def _sentences_in(post: QueryDict) -> list[LimitSentence]:
    sentences = []
    for key in post:
        if key.startswith("kind-") and post[key] in LEADS:
            number = key.removeprefix("kind-")
            of, side, figure = (clean_name(post.get(f"{part}-{number}", "")) for part in ("of", "side", "figure"))
            sentences.append(LimitSentence(str(post[key]), of[: size_limits.NAME_LENGTH], side or MOST, figure, number))
    return sentences
