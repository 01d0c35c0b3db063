"""Part II, and the analyst's measured values: one criterion's grid, shown and saved."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.language import decimal_mark
from elicitation.questionnaire.last_round import ShownPosition
from elicitation.questionnaire.local_numbers import shown_number, shown_typed
from elicitation.questionnaire.rating_row import RatingRow, RatingScale
from elicitation.questionnaire.reasons import ReasonBox, ReasonBoxes
from elicitation.questionnaire.submission import FIELDS, SubmittedChange
from elicitation.store import autosave_queries, figures
from elicitation.store.bulk import save_ratings
from elicitation.store.figures import FigureChange, TrackedFigure
from elicitation.store.stored_project import StoredProject
from solver.files.cells.numbers import AmbiguousNumberError, Notation, NumberError
from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import scale_name
from solver.project.validation import spread_around
from solver.project.value import RATIO, Alternative, Project


def _number(text: str, label: str, scale: RatingScale) -> float | None:
    if not text:
        return None
    words = {"box": label, "text": shown_typed(text)[:40]}
    try:
        number = Notation().number(text)
    except AmbiguousNumberError as error:
        words |= {"whole": error.whole, "fraction": error.fraction}
        raise NumberError(
            _("%(box)s: “%(text)s” can be read two ways. Type %(whole)s or %(fraction)s.") % words
        ) from None
    except NumberError:
        raise NumberError(_("%(box)s must be a number, not “%(text)s”.") % words) from None
    if scale and not scale[0] <= number <= scale[1]:
        words |= {"low": shown_number(scale[0]), "high": shown_number(scale[1])}
        raise NumberError(_("%(box)s must be from %(low)s to %(high)s, not %(text)s.") % words)
    return number


def read_row(typed: Sequence[str], scale: RatingScale, spread: float | None, lone_label: str = "") -> Tfn | None:
    """Reads a row's three boxes as a rating, or None if they are blank. Raises `NumberError` with what to put right.

    `lone_label` is what the middle box is called while it stands alone, if that is not Likely.
    """
    labels = [_("Min"), _("Likely"), _("Max")]
    if lone_label and not typed[0] and not typed[2]:
        labels[1] = lone_label
    low, likely, high = (_number(text, label, scale) for text, label in zip(typed, labels, strict=True))
    if likely is None:
        if any(typed):
            raise NumberError(_("Add the Likely value."))
        return None
    filled = spread_around(likely, spread, scale) if spread and scale else (likely, likely, likely)
    low, high = filled[0] if low is None else low, filled[2] if high is None else high
    numbers = {"low": shown_number(low), "likely": shown_number(likely), "high": shown_number(high)}
    if low > likely:
        raise NumberError(_("Min (%(low)s) is above Likely (%(likely)s). Lower Min or raise Likely.") % numbers)
    if likely > high:
        raise NumberError(_("Likely (%(likely)s) is above Max (%(high)s). Raise Max or lower Likely.") % numbers)
    return low, likely, high


def with_earlier_rating(error: str, earlier: float | str | None) -> str:
    """A refusal, followed by the earlier figure that goes on counting, if there is one."""
    if earlier is None:
        return error
    value = shown_typed(earlier) if isinstance(earlier, str) else shown_number(earlier)
    return error + " " + _("Until it is put right, %(value)s counts.") % {"value": value}


def _figures_of(rating: models.Rating) -> Tfn | None:
    if rating.low is None or rating.likely is None or rating.high is None:
        return None
    return rating.low, rating.likely, rating.high


def as_box_texts(rating: models.Rating | None, spread: float | None) -> list[str]:
    """A rating as the text of its three boxes.

    A single number from a file shows as Likely alone, unless a margin would then widen it.
    """
    if rating is None:
        return ["", "", ""]
    if rating.typed:
        return list(rating.typed)
    low, likely, high = (plain_number(value or 0) for value in (rating.low, rating.likely, rating.high))
    return ["", likely, ""] if low == high and not spread else [low, likely, high]


def _hidden_names(project: Project, leaf: str, is_a_page_of_ratings: bool) -> frozenset[str]:
    """The alternatives that are out and have no row. One that has missed a pass mark keeps the row that decides it."""
    if not is_a_page_of_ratings:
        return frozenset(entry.name for entry in project.alternatives if entry.is_ruled_out)
    return project.hidden_from_experts(project.criterion[leaf])


def _measured_values(project: Project, name: str) -> list[tuple[str, str]]:
    values = []
    for leaf in project.leaves:
        if leaf.measured and name in leaf.values:
            values.append((leaf.name, f"{shown_number(leaf.values[name][1])} {leaf.unit}"))
    return values


class RatingGrid:
    """One expert's ratings on one criterion. With no expert, it holds the criterion's measured values, which have no
    scale and no spread.
    """

    def __init__(
        self, lists: StoredProject, expert: models.Expert | None, leaf: str, in_score_grid: bool = False
    ) -> None:
        self.lists = lists
        self.scale = lists.project.scale if expert else None
        self.spread_sent, self.spread_error = False, ""
        self.outdated: list[SubmittedChange] = []
        self.paste_note: str | None = None  # None where nothing was pasted
        self.moved = False  # the page showed another scale than today's
        self.leaf = leaf
        self.as_typed: dict[str, str] = {}  # what was sent, by how it is stored, where that differs
        self.others: dict[str, ShownPosition] = {}  # by alternative, from the second round on
        self.set_aside: frozenset[str] = frozenset()  # by the short questionnaire; they have no row
        self._place = expert.pk if expert else None, lists.criterion_ids[leaf]
        self._keys = dict(zip(("expert_id", "criterion_id"), self._place, strict=True))
        unjudged = expert.cannot_judge.get(str(self._place[1]), []) if expert else []
        self._unjudged = set(unjudged)
        self._spread: models.Spread | None = None
        self._saved: dict[int, models.Rating] = {}
        self._reasons = ReasonBoxes(lists, expert.pk, self._place[1]) if expert else None
        self._is_a_page_of_ratings = expert is not None and not in_score_grid
        self._hidden = _hidden_names(lists.project, leaf, self._is_a_page_of_ratings)
        self.changed: list[FigureChange] = []  # by what was just saved, for the history

    @property
    def spread(self) -> models.Spread:
        if self._spread is None:
            self._spread = autosave_queries.spread(*self._place) or models.Spread(**self._keys)
        return self._spread

    @property
    def decimal_mark(self) -> str:
        return decimal_mark()

    @property
    def is_in_words(self) -> bool:
        return bool(self.scale and self.lists.project.rating_words)

    @property
    def basis(self) -> str:
        return scale_name(self.scale) if self.scale else ""

    @property
    def needs_another_look(self) -> bool:
        """Whether the expert must see this page again before going on."""
        return bool(self.outdated or self.spread_error or self.moved)

    def follow_scale(self) -> None:
        """Reads the scale again inside the lock, as the scores may have been converted while this save waited."""
        row = self.lists.row
        autosave_queries.refresh_scale(row)
        self.scale = float(row.scale_low), float(row.scale_high)

    def rows(self) -> list[RatingRow]:
        return self._rows(
            {rating.alternative_id: rating for rating in autosave_queries.ratings(*self._place)}, every=True
        )

    def counts(self) -> tuple[int, int]:
        """How many rows are done, and how many there are."""
        project = self.lists.project
        if project.requires_reasons or any(leaf.pass_mark is not None for leaf in project.leaves):
            rows = [row for row in self.rows() if not row.unjudged]
            return sum(row.is_settled for row in rows), len(rows)
        skipped = self._unjudged.union(self.lists.alternative_ids[name] for name in self._hidden)
        return autosave_queries.rated_and_all(*self._place, self.lists.row.pk, skipped)

    @property
    def saved_reasons(self) -> list[ReasonBox]:
        return self._reasons.saved_boxes if self._reasons else []

    def saved_rows(self) -> list[RatingRow]:
        """The rows that were just saved. They are as they were typed, since the reply goes back into boxes that may
        still be being filled in.
        """
        as_typed = {shown_typed(stored): typed for stored, typed in self.as_typed.items()}
        rows = self._rows(self._saved, every=False)
        return [replace(row, typed=[as_typed.get(text, text) for text in row.typed]) for row in rows]

    def _rows(self, ratings: dict[int, models.Rating], every: bool) -> list[RatingRow]:
        ids, rows = self.lists.alternative_ids, []
        for alternative in self.lists.project.alternatives:
            pk = ids[alternative.name]
            if not self._has_a_row(alternative.name, ratings.get(pk)):
                continue
            if every or (pk in ratings and pk not in self._unjudged):
                rows.append(self._row(pk, alternative, ratings.get(pk)))
        return rows

    def _has_a_row(self, name: str, stored: models.Rating | None) -> bool:
        if name in self.set_aside or name in self._hidden:
            return False
        is_unasked = self._is_a_page_of_ratings and name in self.lists.project.out_names
        return not is_unasked or (stored is not None and stored.likely is not None)

    def _row(self, pk: int, alternative: Alternative, stored: models.Rating | None) -> RatingRow:
        typed = as_box_texts(stored, self.spread.value)
        rating, error = self._read(typed)
        if stored and (kept := _figures_of(stored)):
            rating = kept
            error = error and with_earlier_rating(error, kept[1])
        name, description = alternative.name, alternative.description
        shown = list(map(shown_typed, typed))
        project = self.lists.project
        return RatingRow(
            pk,
            name,
            description,
            shown,
            rating,
            error,
            self.scale,
            pk in self._unjudged,
            self.others.get(name),
            reason=self._reasons.box(pk) if self._reasons and project.asks_for_reasons else None,
            values=_measured_values(project, name) if self._reasons and project.show_values else (),
            is_optional=name in project.out_names,
        )

    def _read(self, typed: Sequence[str]) -> tuple[Tfn | None, str]:
        try:
            rating = read_row(typed, self.scale, self.spread.value, self.lone_label)
        except NumberError as error:
            return None, str(error)
        if rating and self._is_a_ratio and rating[0] <= 0:
            return None, "This criterion is scored by a ratio, so a value must be above 0."
        return rating, ""

    @property
    def _is_a_ratio(self) -> bool:
        project = self.lists.project
        return project.on_fixed_scale and project.criterion[self.leaf].worth == RATIO

    @property
    def lone_label(self) -> str:
        """What the middle box is called on a fixed scale, where Min and Max are shown only on request."""
        if not self.lists.project.on_fixed_scale:
            return ""
        return _("Score") if self.scale else _("Value")

    def save(self, changes: Sequence[SubmittedChange]) -> None:
        """Saves changes to the grid. Call it inside the owner's lock."""
        rows = self._by_alternative(changes)
        old_spread = self.spread.value
        has_new_spread = any(self._save_spread(change) for change in changes if change.unit == "spread" and self.scale)
        ratings = self._stored(None if has_new_spread else [alternative for alternative, _ in rows], old_spread)
        touched = {}
        if has_new_spread:
            touched = {alternative: rating for alternative, rating in ratings.items() if "" in (rating.typed or ())}
        for alternative, change in rows:
            if alternative not in ratings:
                ratings[alternative] = models.Rating(**self._keys, alternative_id=alternative)
            self._take(ratings[alternative], change)
        before = {pk: _figures_of(rating) for pk, rating in self._saved.items()}
        self._write(list((touched | self._saved).values()))
        for pk, change in dict(rows).items():
            figure = TrackedFigure(figures.SCORE if self.scale else figures.VALUE, *self._place, pk)
            self.changed.append(FigureChange(figure, before[pk], _figures_of(ratings[pk]), change.typing_began))
        if self._reasons:
            self._reasons.save(changes)
            self.outdated += self._reasons.outdated
            self.changed += self._reasons.changed

    def _by_alternative(self, changes: Sequence[SubmittedChange]) -> list[tuple[int, SubmittedChange]]:
        known = set(self.lists.alternative_ids.values())
        return [(ids[0], change) for change in changes if (ids := change.ids("rate")) and ids[0] in known]

    def _stored(self, alternatives: list[int] | None, spread: float | None) -> dict[int, models.Rating]:
        """These alternatives' ratings, or all, each with its boxes as they were shown."""
        ratings = {rating.alternative_id: rating for rating in autosave_queries.ratings(*self._place, alternatives)}
        for rating in ratings.values():
            rating.typed = as_box_texts(rating, spread)
        return ratings

    def _take(self, rating: models.Rating, change: SubmittedChange) -> None:
        typed = tuple(" ".join(text.split())[: size_limits.NAME_LENGTH] for text in change.values)
        stamps = rating.box_stamps or [rating.stamp] * len(FIELDS)
        merged = replace(change, values=typed).over(rating.typed or ["", "", ""], stamps)
        rating.typed, rating.stamp = merged.values, max(merged.stamps)
        rating.box_stamps = merged.stamps if len(set(merged.stamps)) > 1 else None
        self._saved[rating.alternative_id] = rating
        if merged.is_late:
            self.outdated.append(change)

    def reread(self, draft: models.Rating) -> None:
        """Reads the typed rows again. After the scale has changed, one that was off it may be right."""
        self._write([draft])

    def _write(self, ratings: list[models.Rating]) -> None:
        """Stores the changed rows. A row that is refused keeps the numbers that it last had."""
        for rating in ratings:
            numbers, error = self._read(as_box_texts(rating, self.spread.value))
            rating.is_refused = bool(error) and rating.likely is not None
            if not rating.is_refused:
                rating.low, rating.likely, rating.high = numbers or (None, None, None)
        save_ratings(ratings)

    @property
    def has_refused(self) -> bool:
        """Whether something that was just sent was refused, so that an earlier figure stands in its place."""
        if self._reasons and self._reasons.has_refused:
            return True
        return bool(self.spread_error) or any(rating.is_refused for rating in self._saved.values())

    def read_spread(self, text: str) -> float | None:
        """Reads a typed margin. None for one that is blank, or that is refused, which `spread_error` then says."""
        try:
            value = _number(text.lstrip("± "), _("The margin"), None)
            if value is not None and value < 0:
                raise NumberError(_("The margin cannot be below zero."))
        except NumberError as error:
            self.spread_error = with_earlier_rating(str(error), self.spread.value)
            return None
        return value

    def _save_spread(self, change: SubmittedChange) -> bool:
        self.spread_sent = True
        value = self.read_spread(change.values[0])
        if self.spread_error:
            return False
        if not change.may_replace(self.spread.stamp):
            if value != self.spread.value:
                self.outdated.append(change)
            return False
        margin = TrackedFigure(figures.MARGIN, *self._place)
        self.changed.append(FigureChange(margin, self.spread.value, value, change.typing_began))
        self.spread.value, self.spread.stamp = value, change.stamp
        self.spread.save()
        return True
