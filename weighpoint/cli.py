"""The `weighpoint` command. Django is loaded only by the commands that use the database."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import weighpoint
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import Notation, NumberError
from solver.method.options import METHODS
from weighpoint import InputError, SolverError

T = TypeVar("T")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may not have every name's letters
    try:
        if words[:1] == ["manage"]:
            _installation().manage(words[1:])
        else:
            # A leading space keeps argparse from taking "-5,3" for an option.
            arguments = _parser().parse_args([f" {word}" if re.match(r"-[\d.]", word) else word for word in words])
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

    serve = command("serve", lambda a: _installation().serve(a.host, a.port, a.workers), "run the web application")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    serve.add_argument("--workers", type=int, default=1, help="processes; more than one needs Linux or macOS")

    solve = command("solve", _solve, "solve a project file, a workbook or a panel table")
    solve.add_argument("file", type=Path)
    solve.add_argument("--xlsx", type=Path, metavar="OUT", help="write the management workbook")
    solve.add_argument("--robustness", action="store_true", help="add chances, stable ranges and decisive answers")

    weights = command("weights", _weights, "solve one comparison")
    weights.add_argument("--bo", required=True, help="best-to-others answers, such as 2,1,4,2,8")
    weights.add_argument("--ow", required=True, help="others-to-worst answers, such as 3,8,5,4,1")

    references = command("references", _references, "choose well-spaced reference values")
    references.add_argument("values", help="likely ratings, such as 83,79,88,71,81,91")
    references.add_argument("--count", type=int, default=5, help="how many to choose (default: %(default)s)")

    for solver in (solve, weights):
        solver.add_argument("--method", metavar="M", help=", ".join(METHODS))
        solver.add_argument("--levels", metavar="K|exact", help="the number of α levels, or exact")
        ties = "do not hold an item that ties with the best or the worst to that weight"
        solver.add_argument("--no-equal-ties", dest="equal_ties", action="store_false", default=None, help=ties)
    for solver in (solve, weights, references):
        solver.add_argument("--json", action="store_true", help="print JSON and nothing else")

    backup = command("backup", lambda a: _installation().backup(a.file), "save all of this installation's data")
    backup.add_argument("file", type=Path)
    restore = command("restore", lambda a: _installation().restore(a.file, a.overwrite), "bring a backup back")
    restore.add_argument("file", type=Path)
    restore.add_argument("--overwrite", "--force", action="store_true", help="replace the data that is already here")
    commands.add_parser("manage", help="run one of Django's commands")
    return parser


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {key: value for key in ("method", "levels", "equal_ties") if (value := getattr(arguments, key)) is not None}


def _solve(arguments: argparse.Namespace) -> None:
    if arguments.xlsx and arguments.xlsx.resolve() == arguments.file.resolve():
        raise InputError("--xlsx names the file being solved, which would be overwritten. Choose another name.")
    solution = weighpoint.solve(arguments.file, robustness=arguments.robustness, progress=True, **_options(arguments))
    if arguments.xlsx:
        solution.to_excel(arguments.xlsx)
    _show(solution, arguments.json)


def _weights(arguments: argparse.Namespace) -> None:
    bo, ow = _values(arguments.bo, "--bo", parse_answer), _values(arguments.ow, "--ow", parse_answer)
    _show(weighpoint.weights(bo, ow, **_options(arguments)), arguments.json)


def _references(arguments: argparse.Namespace) -> None:
    notation = Notation.of(arguments.values.split(";")) if ";" in arguments.values else Notation()
    _show(
        weighpoint.references(_values(arguments.values, "The list", notation.number), arguments.count), arguments.json
    )


def _values(text: str, what: str, parse: Callable[[object], T]) -> list[T]:
    values = []
    parts = re.split(";" if ";" in text else "," if "," in text else r"\s+", text.strip(" []").rstrip(",;"))
    for place, part in enumerate(parts, 1):
        try:
            values.append(parse(part))
        except NumberError as error:
            raise InputError(f"{what}, value {place}: {error}.") from None
    return values


def _show(answer: weighpoint.Solution | weighpoint.Weights | weighpoint.References, as_json: bool) -> None:
    output = answer.to_dict()
    for warning in output.get("warnings", ()):
        print(f"Warning: {warning['message']}", file=sys.stderr)
    print(json.dumps(output, indent=1, allow_nan=False) if as_json else answer)
