"""A scale as it is typed into a box: on each line a word, a colon, and one number or three."""

import re
from collections.abc import Mapping

from solver.errors import InputError
from solver.files.cells.answers import number_or_fraction
from solver.files.cells.numbers import Notation, NumberError, split_numbers
from solver.method.scales import Scale, Term
from solver.project import size_limits
from solver.project.names import clean_name, fold, name_fault, plain_number
from solver.project.validation import rating_fault
from solver.project.value import DescribedScore, Project
from solver.project.vocabulary import Vocabulary

_LINE = re.compile(r"(?P<word>[^\t]*)[:：](?P<numbers>[^:：]*)|(?P<cell>[^\t]*)\t(?P<cells>.*)")
MOST_LINES = 2 * size_limits.RATING_WORDS


def read_terms(text: str) -> list[Term]:
    """Reads a typed scale's steps. Cells pasted from a spreadsheet will do too."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    size_limits.refuse_above(len(lines), MOST_LINES, "lines")
    terms, problems = [], []
    for number, line in lines:
        try:
            terms.append(_term(line.strip()))
        except NumberError as error:
            problems.append(f"Line {number}: {error}.")
    if problems:
        raise InputError(*problems)
    return terms


def _term(line: str) -> Term:
    found = _LINE.fullmatch(line)
    if found is None:
        raise NumberError("write the word, a colon and its numbers, as in “Clearly: 2, 3, 4”")
    word = clean_name(found["word"] or found["cell"] or "")
    if fault := name_fault(word):
        raise NumberError(fault)
    typed = (found["numbers"] or found["cells"] or "").strip().replace("\t", ";")
    numbers = [number_or_fraction(part) for part in split_numbers(typed)]
    return Term(word, (numbers[0], numbers[len(numbers) // 2], numbers[-1]))


def typed_terms(scale: Scale) -> str:
    return "\n".join(f"{term.word}: {', '.join(map(plain_number, term.value))}" for term in scale.terms)


def read_described_scores(text: str, project: Project) -> tuple[DescribedScore, ...]:
    """Reads lines such as “5: It would do”. Where the project rates in words, a word may stand for its score."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    size_limits.refuse_above(len(lines), size_limits.DESCRIBED_SCORES, "lines")
    by_word = {fold(word.word): word.value[1] for word in Vocabulary(project).rating_words}
    described: list[DescribedScore] = []
    problems = []
    for number, line in lines:
        try:
            entry = _described_score(line.strip(), by_word, project.scale)
            if any(entry.score == earlier.score for earlier in described):
                raise NumberError(f"the score {plain_number(entry.score)} is already described")
            described.append(entry)
        except NumberError as error:
            problems.append(f"Line {number}: {error}.")
    if problems:
        raise InputError(*problems)
    return tuple(sorted(described))


def _described_score(line: str, by_word: Mapping[str, float], scale: tuple[float, float]) -> DescribedScore:
    parts = re.split("[:：\t]", line, maxsplit=1)
    description = clean_name(parts[-1])
    if len(parts) < 2 or not description:
        raise NumberError("write a score, a colon and what it means, as in “5: It would do”")
    if len(description) > size_limits.NAME_LENGTH:
        raise NumberError(f"a description has at most {size_limits.NAME_LENGTH} characters")
    score = by_word.get(fold(parts[0]))
    if score is None:
        score = Notation().number(parts[0])
    if fault := rating_fault((score, score, score), scale):
        raise NumberError(fault)
    return DescribedScore(score, description)


def typed_described_scores(project: Project) -> str:
    vocabulary = Vocabulary(project)
    return "\n".join(f"{score}: {description}" for score, description in reversed(vocabulary.described_scores))
