"""The sizes past which Weighpoint refuses. docs/limits.md lists them."""

from solver.errors import InputError

LEAF_CRITERIA = 100
ITEMS_IN_COMPARISON = 30
ADVISED_IN_COMPARISON = 9
CRITERIA_DEPTH = 4
ALTERNATIVES = 5_000
MIN_REFERENCES, MAX_REFERENCES = 2, 9
COMPARED_ALTERNATIVES = 9
SCALE_STEPS = 9
LARGEST_STEP = 100
RATING_WORDS = 20
DESCRIBED_SCORES = 20
MIN_WORTH_POINTS, MAX_WORTH_POINTS = 2, 9
EXPERTS = 1_000
ROUNDS = 10
FACTS = 30
LIMITS_ON_FACTS = 50
CHOOSING_SECONDS = 20
OWN_QUESTIONS = 10
CHOICES = 30
REPLY_LENGTH = 2_000
REQUIREMENTS = 100
CANDIDATES = 200
PROPOSALS = 10  # by one expert, for each list
LETTERS = 200  # in one zip
REASON_LENGTH = 5_000
RATINGS = 2_000_000
CELLS = 6 * RATINGS + 1_000_000  # a long table has six to a rating
MIN_LEVELS, MAX_LEVELS = 2, 4_097
NAME_LENGTH = 200
TEXT_LENGTH = 30_000  # so that it fits a cell
CELL_LENGTH = 32_767
SHEETS = 1_200  # one for each expert, and some more
MAGNITUDE = 1e100  # leaves room to square and sum without overflow
FILE_BYTES = 50 * 1024**2
UNPACKED_BYTES = 500 * 1024**2


def refuse_above(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"There are {count:,} {what}; the limit is {limit:,}.")


def refuse_large_file(size: int) -> None:
    if size > FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {FILE_BYTES // 1024**2} MB.")
