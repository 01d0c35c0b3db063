"""Which word, label or triple is which step of which scale."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solver.errors import InputError
from solver.files.cells.answers import (
    STEPS_OF_WORDS,
    ParsedAnswer,
    parse_answer,
    parse_written,
    same_triple,
    step_of,
    step_of_stem,
    triple_text,
)
from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import NumberError, is_plain_number
from solver.files.cells.ratings import is_blank, is_word, rating_of_word
from solver.files.cells.sheet import Cell, cell_text, looks_numeric
from solver.files.plans.corrections import Corrections
from solver.files.plans.plan import VALUES, Plan
from solver.files.plans.questions import Question, option
from solver.method.fuzzy import Tfn
from solver.method.scales import FIVE_WORDS, PAPER, RATING_WORDS, Scale, Term, answer_scale_of
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import clean_name, fold
from solver.project.value import Project

NO_ANSWER = {"-", "–", "—", "x", "n/a", "na"}  # what people put where an item meets itself
BLANK = "blank"  # as a word's step: it stands for no answer
MANY_UNKNOWN = 0.2  # beyond this share of the cells, unknown words are a scale of their own and not slips
EQUALLY = (1.0, 1.0, 1.0)


@dataclass(frozen=True)
class WordMapping:
    scale: Scale = PAPER
    rating_words: Scale | None = None
    given: Mapping[str, str] = field(default_factory=dict)  # the analyst's own, by the folded word
    answer_words: Sequence[str] = ()  # as the file spells them
    value_words: Sequence[str] = ()

    def step(self, cell: object) -> int | None:
        """The step that a cell stands for, or None if it is no answer."""
        if self.given or isinstance(cell, str):
            word = fold(_text(cell))
            cell = self.given.get(word) or cell
            if cell == BLANK or (word in NO_ANSWER and word not in self.given):
                return None
        if cell != 1 and self._steps_are_triples and (step := _step_of_crisp(cell, self.scale)):
            return step
        return parse_answer(cell, self.scale)

    @property
    def _steps_are_triples(self) -> bool:
        return self.scale.word(1) == triple_text(EQUALLY)

    def rating(self, cell: object, reader: NumberReader) -> Tfn | None:
        """The rating that a cell stands for, or None if it is no value."""
        if not isinstance(cell, str) or cell.isdecimal() or (is_plain_number(cell) and not self.given):
            return reader.rating(cell)
        text = self.given.get(fold(cell)) or cell
        if self.rating_words and (value := rating_of_word(text, self.rating_words)):
            return value
        if text == BLANK or is_blank(text):
            return None
        return reader.rating(text)


def _text(cell: object) -> str:
    return cell_text(cell) if isinstance(cell, float | str) else ""


def _step_of_crisp(cell: object, scale: Scale) -> int | None:
    """The step that a plain number stands for. Among triples, a plain 9 is (9, 9, 9) and not the ninth step."""
    answer = parse_written(cell)
    if answer.number is None:
        return None
    if step := step_of(ParsedAnswer(triple=(answer.number,) * 3), scale):
        return step
    raise NumberError(f"“{_text(cell)}” is a single number among triples")


def guess_word_mapping(
    plans: Sequence[Plan], corrections: Corrections, base: Project
) -> tuple[WordMapping, list[Question]]:
    cells = Counter(spot.value for plan in plans for spot in plan.answer_spots())
    del cells[None]
    answers = _as_written(cell for cell in cells if cell and fold(cell_text(cell)) not in corrections.words)
    scale, questions = _choose_scale(answers, corrections.answer_scale, base)
    values = _value_words(plans)
    wording = WordMapping(
        scale,
        base.rating_words or _rating_words(values),
        corrections.words,
        _spellings(cell for cell in cells if isinstance(cell, str) and not clean_name(cell).isdecimal()),
        _spellings(values),
    )
    return wording, [*questions, *_about_answer_words(cells, wording), *_about_value_words(values, plans, wording)]


def _about_answer_words(cells: Counter[Cell | None], wording: WordMapping) -> list[Question]:
    unknown = {cell: count for cell, count in cells.items() if is_word(cell) and not _is_step(cell, wording)}
    if len(unknown) > 1 and sum(unknown.values()) > MANY_UNKNOWN * cells.total():
        return [_about_words(list(map(_text, unknown)), "step")]
    return []


def _about_value_words(words: Counter[str], plans: Sequence[Plan], wording: WordMapping) -> list[Question]:
    unknown = [word for word in words if not _is_rating(word, wording)]
    if len(unknown) > 1 and sum(words[word] for word in unknown) > MANY_UNKNOWN * _value_count(plans):
        return [_about_words(unknown, "value")]
    return []


def _as_written(cells: Iterable[Cell]) -> list[ParsedAnswer]:
    answers = []
    for cell in cells:
        with suppress(NumberError):  # reading names the cell
            answers.append(parse_written(cell))
    return answers


def _spellings(texts: Iterable[str]) -> list[str]:
    by_fold = {fold(text): clean_name(text) for text in texts}
    return list(by_fold.values())


def _is_step(cell: object, wording: WordMapping) -> bool:
    try:
        wording.step(cell)
    except NumberError:
        return False
    return True


def _is_rating(word: str, wording: WordMapping) -> bool:
    try:
        wording.rating(word, NumberReader())
    except NumberError:
        return False
    return True


def _about_words(words: list[str], what: str) -> Question:
    text = f"The words {quoted(words)} are not known. Which {what} does each stand for?"
    return Question(text, blocking=True, command=f"Say so for each, as in --word '{clean_name(words[0])}=3'.")


def _choose_scale(answers: list[ParsedAnswer], given: Scale | None, base: Project) -> tuple[Scale, list[Question]]:
    current = base.options.answer_scale
    shown = given or _scale_shown(answers, current)
    if _has_answers(base):
        if shown in (None, current):
            return current, []
        text = (
            f"The file answers on {scale_title(shown)}, and this project's answers are on {scale_title(current)}. "
            "One project has one scale, so start a new project from this file."
        )
        same = option("The file is on the project's scale", "answer-scale", current.name)
        return current, [Question(text, (same,) if current.name else (), blocking=True)]
    if shown:
        return shown, []
    stems = {answer.stem for answer in answers if answer.number is None}
    if current == PAPER and stems & {"weak", "absolute"} and stems <= STEPS_OF_WORDS[FIVE_WORDS].keys():
        text = (
            "Equally, Weakly and Absolutely are on two scales. They were read on the paper's, as 1, 3 and 9. "
            "Is that right?"
        )
        ways = (
            option("Yes, the paper's scale", "answer-scale", PAPER.name),
            option("No, the five-word scale", "answer-scale", FIVE_WORDS.name),
        )
        return PAPER, [Question(text, ways)]
    return current, []


def _has_answers(project: Project) -> bool:
    for expert in project.experts:
        if any(answers.pairs for answers in (*expert.importance.values(), *expert.comparisons.values())):
            return True
    return False


def scale_title(scale: Scale | None) -> str:
    if scale == PAPER:
        return "the paper's scale of 1 to 9"
    return "the five-word scale" if scale == FIVE_WORDS else "a scale of its own"


def _scale_shown(answers: list[ParsedAnswer], current: Scale) -> Scale | None:
    """The scale that the words or triples can only be on. Plain numbers show none."""
    triples = [answer for answer in answers if answer.triple and answer.triple != EQUALLY]
    if triples:
        return _scale_of_triples(triples, answers, current)
    worded = [answer for answer in answers if answer.stem]
    if not current.name and all(step_of(answer, current) for answer in worded):
        return None
    return _published_scale_of(worded)


def _published_scale_of(worded: list[ParsedAnswer]) -> Scale | None:
    for_five = sum(_shows(answer, FIVE_WORDS, PAPER) for answer in worded)
    for_paper = sum(_shows(answer, PAPER, FIVE_WORDS) for answer in worded)
    beyond_five = any(answer.number and answer.number not in FIVE_WORDS.steps for answer in worded)
    if for_five > for_paper and not beyond_five:
        return FIVE_WORDS
    return PAPER if for_paper or beyond_five else None


def _shows(answer: ParsedAnswer, scale: Scale, other: Scale) -> bool:
    step, other_step = step_of_stem(answer.stem, scale), step_of_stem(answer.stem, other)
    if answer.number is None:
        return step is not None and other_step is None
    return step == answer.number and other_step != answer.number


def _scale_of_triples(triples: list[ParsedAnswer], answers: list[ParsedAnswer], current: Scale) -> Scale:
    def misses(scale: Scale) -> int:
        return sum(step_of(answer, scale) is None for answer in triples)

    nearest = min((current, PAPER, FIVE_WORDS), key=misses)
    if not misses(nearest):
        return nearest
    values: list[Tfn] = [EQUALLY]
    for answer in answers:
        value = answer.triple or ((answer.number or 1.0),) * 3
        if not any(same_triple(value, other) for other in values):
            values.append(value)
    if len(values) > size_limits.SCALE_STEPS:
        return nearest
    ordered = [EQUALLY, *sorted(values[1:], key=lambda value: (value[1], value))]
    try:
        return answer_scale_of([Term(triple_text(value), value) for value in ordered])
    except InputError:  # reading names the cells that are off the nearest scale
        return nearest


def _value_words(plans: Sequence[Plan]) -> Counter[str]:
    words: Counter[str] = Counter()
    for plan in plans:
        for place in plan.places(*VALUES):
            cells = Counter(row.cells.get(place) for row in plan.body)
            for cell, count in cells.items():
                if isinstance(cell, str) and not looks_numeric(cell) and is_word(cell):
                    words[cell] += count
    return words


def _value_count(plans: Sequence[Plan]) -> int:
    return sum(len(plan.places(*VALUES)) * len(plan.body) for plan in plans)


def _rating_words(words: Counter[str]) -> Scale | None:
    def covered(scale: Scale) -> int:
        return sum(count for word, count in words.items() if rating_of_word(word, scale))

    likeliest = max(RATING_WORDS.values(), key=covered)
    return likeliest if 2 * covered(likeliest) > words.total() else None
