"""The `weighpoint` command. Django is loaded only by the commands that use the database."""

import argparse
import gc
import io
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import weighpoint
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import Notation, NumberError
from solver.files.plans.description import EachColumn, EachNumber, EachRow
from solver.method.options import METHODS
from solver.method.pooling import Pooling
from solver.method.scales import ANSWER_SCALES, PAPER, answer_scale_of
from solver.project.value import Scoring
from solver.report.papers import PAPERS, paper_named
from weighpoint import InputError, SolverError

T = TypeVar("T")

CORRECTIONS = {
    "sheet": ("NAME", "read this sheet only; repeat it for several"),
    "sheets-as": ("experts|groups", "what several filled sheets are"),
    "range": ("B3:H12", "the cells that hold the table"),
    "side-tables": ("yes|no", "whether weights and directions elsewhere on the sheet belong to the table"),
    "hidden": ("yes|no", "whether hidden rows and columns are read"),
    "each-row": ("|".join(EachRow), "what a row is, in a table that is not recognised"),
    "each-column": ("|".join(EachColumn), "what a column is"),
    "each-number": ("|".join(EachNumber), "what the numbers are"),
    "layout": ("LAYOUT", "how the table is laid out"),
    "header": ("ROW|none", "the row of headings"),
    "turn": ("yes|no", "whether rows and columns are exchanged"),
    "swap": ("yes|no", "whether two blocks that look alike are the other way round"),
    "blocks": ("CELL,CELL", "where the Excel solver's two blocks start"),
    "column": ("B=MEANING", "what a column holds; B.criterion=NAME says what it is about"),
    "row": ("7=MEANING", "what a row holds; 7=unused leaves it out"),
    "cell": ("B7=VALUE", "read this in place of a cell"),
    "decimal": ("point|comma", "the decimal mark of numbers such as 1,250"),
    "word": ("WORD=STEP", "the step or the rating that a word stands for"),
    "name": ("OLD=NEW", "read one name as another"),
    "parent": ("TITLE=CRITERION", "the criterion that a sheet's or a block's criteria belong under"),
}
# argparse takes any unambiguous start of a flag. These starts have come to fit a second flag.
SHORTENED = {"--l": "--levels", "--r": "--robustness", "--ro": "--robustness", "--n": "--no-equal-ties"}
SHORTENED |= {"--h": "--help", "--he": "--help", "--e": "--every-answer"}
SHORTENED |= {"--p": "--parent", "--b": "--blocks", "--d": "--decimal", "--la": "--layout"}


# At Python's usual 700, a large project's answers are walked again and again while they are being read.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        gc.freeze()  # or the collector walks through all of the libraries, during the work and again at the exit
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may not have every name's letters
    try:
        if words[:1] == ["manage"]:
            _installation().manage(words[1:])
        else:
            arguments = _parser().parse_args([_spelt_out(word, words[0]) for word in words])
            arguments.run(arguments)
            sys.stdout.flush()
    except (InputError, SolverError) as error:
        print(error, file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
    except OSError as error:
        print(f"{error.filename or 'A file'} cannot be used: {error.strerror}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _spelt_out(word: str, command: str) -> str:
    if re.match(r"-[\d.]", word):
        return f" {word}"  # or argparse takes "-5,3" for an option
    flag, sign, value = word.partition("=")
    return SHORTENED[flag] + sign + value if command == "solve" and flag in SHORTENED else word


def _installation() -> Any:
    return import_module("weighpoint.installation")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("weighpoint", description="Rank alternatives with few questions to experts.")
    parser.add_argument("--version", action="version", version=f"weighpoint {weighpoint.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], object], summary: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(run=run)
        return subparser

    serve = command("serve", _serve, "run the web application")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    serve.add_argument("--workers", type=int, default=1, help="processes; more than one needs Linux")
    serve.add_argument("--no-worker", action="store_true", help="leave the jobs to `weighpoint worker`")
    worker = command("worker", lambda a: _installation().worker(a.until_input_ends), "run a server's background jobs")
    worker.add_argument("--until-input-ends", action="store_true", help="stop when standard input is closed")

    solve = command("solve", _solve, "solve a project file, a workbook or a table")
    solve.add_argument("files", type=Path, nargs="+", metavar="FILE", help="several files become one panel")
    solve.add_argument("--xlsx", type=Path, metavar="OUT", help="write the management workbook")
    solve.add_argument("--docx", type=Path, metavar="OUT", help="write a paper as a Word document")
    solve.add_argument("--latex", type=Path, metavar="OUT.zip", help="write a paper as a zip of LaTeX")
    solve.add_argument("--document", default="research", metavar="|".join(PAPERS), help="default: %(default)s")
    solve.add_argument("--bayesian", action="store_true", help="add the Bayesian weights and the credal ranking")
    solve.add_argument("--cross-check", action="store_true", help="add the ranking by eight other methods")
    solve.add_argument("--pooling", metavar="|".join(Pooling), help="how the experts' weights become the panel's")
    solve.add_argument("--robustness", action="store_true", help="add chances, stable ranges and decisive answers")
    solve.add_argument("--scoring", metavar="|".join(Scoring), help="score by compared references, or on a fixed scale")
    corrections = solve.add_argument_group("settling what a table leaves open")
    for flag, (value, summary) in CORRECTIONS.items():
        corrections.add_argument(f"--{flag}", action="append", default=[], metavar=value, help=summary)

    weights = command("weights", _weights, "solve one comparison")
    weights.add_argument("--bo", required=True, help="best-to-others answers, such as 2,1,4,2,8")
    weights.add_argument("--ow", required=True, help="others-to-worst answers, such as 3,8,5,4,1")

    references = command("references", _references, "choose well-spaced reference values")
    references.add_argument("values", help="likely ratings, such as 83,79,88,71,81,91")
    references.add_argument("--count", type=int, default=5, help="how many to choose (default: %(default)s)")

    screen = command("screen", _screen, "screen candidate criteria by their relevance")
    screen.add_argument("file", type=Path, metavar="FILE", help="a project file, or a table of experts by candidates")
    screen.add_argument("--sheet", default="", metavar="NAME", help="read this sheet")
    screen.add_argument("--turn", choices=("yes", "no"), help="whether the experts are the columns")
    screen.add_argument("--word", action="append", default=[], metavar="WORD=STEP", help="the step that a word means")

    for solver in (solve, weights):
        solver.add_argument("--method", metavar="M", help=", ".join(METHODS))
        solver.add_argument("--levels", metavar="K|exact", help="the number of α levels, or exact")
        ties = "do not hold an item that ties with the best or the worst to that weight"
        solver.add_argument("--no-equal-ties", dest="equal_ties", action="store_false", default=None, help=ties)
        counting = "count whatever is complete in itself, and keep two values for best over worst"
        solver.add_argument("--every-answer", action="store_true", default=None, help=counting)
        solver.add_argument("--answer-scale", metavar="|".join(ANSWER_SCALES), help="the scale of the answers")
    for solver in (solve, weights, references, screen):
        solver.add_argument("--json", action="store_true", help="print JSON and nothing else")

    backup = command("backup", lambda a: _installation().backup(a.file), "save all of this installation's data")
    backup.add_argument("file", type=Path)
    restore = command("restore", lambda a: _installation().restore(a.file, a.overwrite), "bring a backup back")
    restore.add_argument("file", type=Path, help="- for standard input")
    restore.add_argument("--overwrite", "--force", action="store_true", help="replace the data that is already here")
    commands.add_parser("manage", help="run one of Django's commands")
    return parser


def _serve(arguments: argparse.Namespace) -> None:
    _installation().serve(arguments.host, arguments.port, arguments.workers, with_worker=not arguments.no_worker)


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    keys = ("method", "levels", "equal_ties", "every_answer", "answer_scale")
    return {key: value for key in keys if (value := getattr(arguments, key)) is not None}


def _solve(arguments: argparse.Namespace) -> None:
    _refuse_to_overwrite(arguments)
    paper_named(arguments.document)  # so that a slip is told before the work, and not after it
    corrections = {flag: getattr(arguments, flag.replace("-", "_")) for flag in CORRECTIONS}
    solution = weighpoint.solve(
        arguments.files,
        scoring=arguments.scoring,
        pooling=arguments.pooling,
        corrections=corrections,
        bayesian=arguments.bayesian,
        cross_check=arguments.cross_check,
        robustness=arguments.robustness,
        progress=True,
        **_options(arguments),
    )
    if arguments.xlsx:
        solution.to_excel(arguments.xlsx)
    if arguments.docx:
        solution.to_docx(arguments.docx, arguments.document)
    if arguments.latex:
        solution.to_latex(arguments.latex, arguments.document)
    _show(solution, arguments.json)


def _refuse_to_overwrite(arguments: argparse.Namespace) -> None:
    taken = dict.fromkeys((file.resolve() for file in arguments.files), "the file being solved")
    for flag in ("xlsx", "docx", "latex"):
        if path := getattr(arguments, flag):
            if path.resolve() in taken:
                raise InputError(
                    f"--{flag} names {taken[path.resolve()]}, which would be overwritten. Choose another name."
                )
            taken[path.resolve()] = f"the file of --{flag}"


def _weights(arguments: argparse.Namespace) -> None:
    parse = partial(parse_answer, scale=answer_scale_of(arguments.answer_scale or PAPER.name))
    bo, ow = _values(arguments.bo, "--bo", parse), _values(arguments.ow, "--ow", parse)
    _show(weighpoint.weights(bo, ow, **_options(arguments)), arguments.json)


def _references(arguments: argparse.Namespace) -> None:
    notation = Notation.of(arguments.values.split(";")) if ";" in arguments.values else Notation()
    _show(
        weighpoint.references(_values(arguments.values, "The list", notation.number), arguments.count), arguments.json
    )


def _screen(arguments: argparse.Namespace) -> None:
    words = {}
    for setting in arguments.word:
        word, _, step = setting.rpartition("=")
        if not word or not step.strip().isdecimal():
            raise InputError(f"--word takes a word and its step, as in Hoch=4, and not “{setting}”.")
        words[word] = int(step)
    turn = None if arguments.turn is None else arguments.turn == "yes"
    _show(weighpoint.screen(arguments.file, sheet=arguments.sheet, turn=turn, words=words), arguments.json)


def _values(text: str, what: str, parse: Callable[[object], T]) -> list[T]:
    values = []
    parts = re.split(_separator(text), text.strip(" []").rstrip(",;"))
    for place, part in enumerate(parts, 1):
        try:
            values.append(parse(part))
        except NumberError as error:
            raise InputError(f"{what}, value {place}: {error}.") from None
    return values


def _separator(text: str) -> str:
    if ";" in text:
        return ";"
    return "," if "," in text else r"\s+"


def _show(
    answer: weighpoint.Solution | weighpoint.Weights | weighpoint.References | weighpoint.Screening, as_json: bool
) -> None:
    output = answer.to_dict()
    for warning in output.get("warnings", ()):
        print(f"Warning: {warning['message']}", file=sys.stderr)
    print(json.dumps(output, indent=1, allow_nan=False) if as_json else answer)
