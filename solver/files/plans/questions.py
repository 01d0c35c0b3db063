"""What a file leaves open, and the ways to settle it."""

import shlex
from dataclasses import dataclass

from solver.files.plans.description import ON_THE_COMMAND_LINE


@dataclass(frozen=True)
class Setting:
    """One correction to a plan, as `--flag value` gives it on the command line."""

    flag: str
    value: str
    table: str = ""  # the table that it is about; empty for all

    def __str__(self) -> str:
        return f"--{self.flag} {shlex.quote(self.value)}"


@dataclass(frozen=True)
class Option:
    label: str
    settings: tuple[Setting, ...]


def option(label: str, flag: str, *values: str) -> Option:
    return Option(label, tuple(Setting(flag, value) for value in values))


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open. Unless it is `blocking`, the plan has taken the first option and says so."""

    text: str
    options: tuple[Option, ...] = ()
    blocking: bool = False
    command: str = ""  # a way to settle it on the command line that is none of the options
    table: str = ""  # the key of its sheet
    summary: str = ""  # on the command line, it stands once for all the questions that share it

    @property
    def asks_for_a_description(self) -> bool:
        """Whether saying what a row, a column and the numbers are would settle it."""
        return ON_THE_COMMAND_LINE in self.command

    def for_the_command_line(self) -> str:
        if self.summary:
            return self.summary
        ways = []
        for way in self.options if self.blocking else self.options[1:]:
            ways.append(f"{way.label}: {' '.join(map(str, way.settings))}.")
        if self.command:
            ways.append(self.command)
        return " ".join([self.text, *ways])


def which_comes_first(line: str) -> Question:
    """Asks which block is best-to-others.

    The numbers alone cannot tell: read the other way round, they are as sound, with the order reversed.
    """
    text = (
        f"Nothing says which {line} is best-to-others. The first was taken for it; the other way round, "
        "the best and the worst would change places. Is that right?"
    )
    ways = (option("Yes, best-to-others comes first", "swap", "no"), option("No, it comes second", "swap", "yes"))
    return Question(text, ways)
