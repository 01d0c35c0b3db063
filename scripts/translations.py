"""Brings the catalogues in line with the source: `python -m scripts.translations`. It needs no gettext.

New strings are added without a translation, and those that are gone are removed. A language in
`solver/project/languages.py` that has no catalogue gets an empty one.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile
from django.utils.translation import to_locale
from django.utils.translation.template import templatize

from solver.project.languages import ENGLISH, LANGUAGES, Language
from weighpoint.catalogues import CATALOGUE

ROOT = Path(__file__).resolve().parent.parent
_IN_A_TEMPLATE = re.compile(r"""gettext\((u?'(?:\\.|[^'\\])*'|u?"(?:\\.|[^"\\])*")\)""")


def source_strings() -> dict[str, str]:
    """Each string, with the first file that has it."""
    found: dict[str, str] = {}
    for path in sorted(ROOT.glob("templates/**/*.*")):
        for literal in _IN_A_TEMPLATE.findall(templatize(path.read_text(encoding="utf-8"))):
            found.setdefault(ast.literal_eval(literal), path.relative_to(ROOT).as_posix())
    for path in sorted([*ROOT.glob("elicitation/**/*.py"), *ROOT.glob("solver/**/*.py")]):
        for text in _in_python(path):
            found.setdefault(text, path.relative_to(ROOT).as_posix())
    return found


def _in_python(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "_":
            yield ast.literal_eval(node.args[0])


def translated_languages() -> list[Language]:
    return [language for language in LANGUAGES.values() if language != ENGLISH]


def catalogue_path(language: Language) -> Path:
    return ROOT / "locale" / to_locale(language.code) / CATALOGUE


def read_catalogue(language: Language) -> Catalog:
    path = catalogue_path(language)
    if not path.exists():
        return Catalog(to_locale(language.code), header_comment=f"# Weighpoint in {language.name}.", fuzzy=False)
    with path.open("rb") as stream:
        return pofile.read_po(stream)


def update(language: Language, strings: dict[str, str]) -> int:
    """Returns how many strings are still to be translated."""
    old = read_catalogue(language)
    new = Catalog(old.locale, project="Weighpoint", header_comment=old.header_comment, fuzzy=False)
    new.mime_headers = old.mime_headers
    for text, place in strings.items():
        earlier = old.get(text)
        if earlier:
            new.add(text, earlier.string, [(place, None)], earlier.flags, user_comments=earlier.user_comments)
        else:
            new.add(text, "", [(place, None)])
    catalogue_path(language).parent.mkdir(parents=True, exist_ok=True)
    with catalogue_path(language).open("wb") as stream:
        pofile.write_po(stream, new, width=120)
    return sum(not message.string for message in new)


if __name__ == "__main__":
    in_the_source = source_strings()
    for each in translated_languages():
        print(f"{each.name}: {update(each, in_the_source)} of {len(in_the_source)} strings still to translate")
