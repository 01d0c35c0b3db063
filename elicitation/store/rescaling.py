"""Carries the experts' scores over to another rating scale, in proportion."""

from contextlib import suppress
from dataclasses import dataclass

from django.db.models import Max, Min, QuerySet

from elicitation import models
from solver.files.cells.numbers import Notation, NumberError
from solver.files.formats.project_json import scale_entry
from solver.files.formats.schema import read_rating_words
from solver.method.scales import Scale, Term
from solver.project import Kind
from solver.validation import plain

Span = tuple[float, float]
DIGITS = 12  # enough to keep scores apart, and few enough that 0.1 + 0.2 is shown as 0.3
BATCH = 500


@dataclass(frozen=True)
class Conversion:
    old: Span
    new: Span

    def width(self, width: float) -> float:
        return _rounded(width * (self.new[1] - self.new[0]) / (self.old[1] - self.old[0]))

    def score(self, score: float) -> float:
        share = (score - self.old[0]) / (self.old[1] - self.old[0])
        converted = _rounded(self.new[0] + share * (self.new[1] - self.new[0]))
        return min(max(converted, self.new[0]), self.new[1]) if 0 <= share <= 1 else converted

    def typed(self, text: str) -> str:
        """What is no number stays as it is."""
        with suppress(NumberError):
            return plain(self.score(Notation().number(text)))
        return text


def _rounded(number: float) -> float:
    return float(f"{number:.{DIGITS}g}")


def scale_name(scale: Span) -> str:
    return f"{plain(scale[0])}|{plain(scale[1])}"


def given_scores(row: models.Project) -> QuerySet[models.Rating]:
    return models.Rating.objects.filter(expert__project=row)


def span_in_use(row: models.Project) -> Span | None:
    used = given_scores(row).aggregate(low=Min("low"), high=Max("high"))
    return None if used["low"] is None else (used["low"], used["high"])


def conversion_from(row: models.Project, name: str) -> Conversion | None:
    """For what was typed on a page that still showed the scale `name`. None if the numbers mean the same today."""
    if name == scale_name((row.scale_low, row.scale_high)) or name not in row.former_scales:
        return None
    low, high = map(float, name.split("|"))
    return Conversion((low, high), tuple(row.former_scales[name]))


def note_former_scale(row: models.Project, old: Span, conversion: Conversion | None) -> None:
    """The caller saves the row."""
    former = row.former_scales | {scale_name(old): list(old)}
    if conversion:
        former = {name: list(map(conversion.score, ends)) for name, ends in former.items()}
    row.former_scales = former


def rescale(row: models.Project, conversion: Conversion) -> None:
    """Call it inside the project's lock, and save the row. Lines are linear in the scores, so no result moves."""
    for expert in row.experts.select_for_update(no_key=True):  # each waits for a save that is under way
        _rescale_ratings(expert, conversion)
        for spread in models.Spread.objects.filter(expert=expert, value__isnull=False):
            spread.value = conversion.width(spread.value or 0)
            spread.save(update_fields=["value"])
        for comparison in models.Comparison.objects.filter(expert=expert, asked_as=Kind.RATED):
            comparison.figures = {key: conversion.score(figure) for key, figure in comparison.figures.items()}
            comparison.save(update_fields=["figures"])
    if row.rating_words:
        terms = []
        for term in read_rating_words(row.rating_words).terms:
            low, middle, high = map(conversion.score, term.value)
            terms.append(Term(term.word, (low, middle, high)))
        row.rating_words = scale_entry(Scale(tuple(terms)))


def _rescale_ratings(expert: models.Expert, conversion: Conversion) -> None:
    ratings = list(models.Rating.objects.filter(expert=expert))
    for rating in ratings:
        if rating.low is not None and rating.likely is not None and rating.high is not None:
            rating.low, rating.likely, rating.high = map(conversion.score, (rating.low, rating.likely, rating.high))
        if rating.typed:
            rating.typed = list(map(conversion.typed, rating.typed))
    fields = ["low", "likely", "high", "typed"]
    models.Rating.objects.bulk_create(ratings, BATCH, update_conflicts=True, unique_fields=["id"], update_fields=fields)
