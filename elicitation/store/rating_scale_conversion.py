"""Carries the experts' scores over to another rating scale, in proportion."""

from contextlib import suppress

from django.db.models import Max, Min, QuerySet

from elicitation import models
from elicitation.store.agreed_scores import agreed_rows
from solver.files.cells.numbers import Notation, NumberError
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import ScaleConversion, Span, scale_name
from solver.project.value import CriterionKind

BATCH = 500


def converted_text(text: str, conversion: ScaleConversion) -> str:
    """A box's text on the new scale. What is no number stays as it is."""
    with suppress(NumberError):
        return plain_number(conversion.score(Notation().number(text)))
    return text


def given_scores(row: models.Project) -> QuerySet[models.Rating]:
    return models.Rating.objects.filter(expert__project=row)


def span_in_use(row: models.Project) -> Span | None:
    """From the lowest to the highest score that has been given or agreed; None if there is none."""
    ends: list[float | None] = []
    for scores in (given_scores(row), agreed_rows(row)):
        ends += scores.aggregate(low=Min("low"), high=Max("high")).values()
    used = [end for end in ends if end is not None]
    return (min(used), max(used)) if used else None


def note_former_scale(row: models.Project, old: Span, conversion: ScaleConversion | None) -> None:
    """Records where the former scales' ends now lie. The caller saves the row."""
    former = row.former_scales | {scale_name(old): list(old)}
    if conversion:
        former = {name: list(map(conversion.score, ends)) for name, ends in former.items()}
    row.former_scales = former


def rescale(row: models.Project, conversion: ScaleConversion) -> None:
    """Converts every stored score to another rating scale.

    Call it inside the project's lock, and save the row. Lines are linear in the scores, so no result moves.
    """
    for expert in row.experts.select_for_update(no_key=True):  # each waits for a save that is under way
        _rescale_ratings(expert, conversion)
        for spread in models.Spread.objects.filter(expert=expert, value__isnull=False):
            spread.value = conversion.width(spread.value or 0)
            spread.save(update_fields=["value"])
        for comparison in models.Comparison.objects.filter(expert=expert, asked_as=CriterionKind.RATED):
            comparison.figures = {key: conversion.score(figure) for key, figure in comparison.figures.items()}
            comparison.save(update_fields=["figures"])
        for comparison in models.Comparison.objects.filter(
            expert=expert, last_complete__asked_as=CriterionKind.RATED.value
        ):
            column = comparison.last_complete or {}
            column["figures"] = [conversion.score(figure) for figure in column["figures"]]
            comparison.save(update_fields=["last_complete"])
    for agreed in agreed_rows(row):
        agreed.low, agreed.likely, agreed.high = map(conversion.score, (agreed.low, agreed.likely, agreed.high))
        agreed.scores = {pk: conversion.score(score) for pk, score in agreed.scores.items() if score is not None}
        agreed.save()


def _rescale_ratings(expert: models.Expert, conversion: ScaleConversion) -> None:
    ratings = list(models.Rating.objects.filter(expert=expert))
    for rating in ratings:
        if rating.low is not None and rating.likely is not None and rating.high is not None:
            rating.low, rating.likely, rating.high = map(conversion.score, (rating.low, rating.likely, rating.high))
        if rating.typed:
            rating.typed = [converted_text(text, conversion) for text in rating.typed]
    fields = ["low", "likely", "high", "typed"]
    models.Rating.objects.bulk_create(ratings, BATCH, update_conflicts=True, unique_fields=["id"], update_fields=fields)
