"""A scale as it is typed into a box: on each line a word, a colon, and one number or three."""

import re

from solver.errors import InputError
from solver.files.cells.answers import number_or_fraction
from solver.files.cells.numbers import NumberError, split_numbers
from solver.method.scales import Scale, Term
from solver.project import size_limits
from solver.project.names import clean_name, name_fault, plain_number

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
