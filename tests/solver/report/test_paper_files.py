"""A paper as a Word file and as a zip of LaTeX."""

import io
import json
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace

import docx
import pytest
from PIL import Image

import weighpoint
from solver.files.formats.project_json import write_json
from solver.project.own_text import OwnText
from solver.report.columns import CellFormat, columns, named_columns
from solver.report.document import Table
from solver.report.page_layout import TEXT_CENTIMETRES, bands_of
from solver.report.render.latex_text import LatexText
from tests.builders import study
from tests.conftest import require
from tests.solver.report.papers import word_tables, word_text

pytestmark = pytest.mark.slow

ODD_NAMES = {
    "Site A": r"R&D_50% \input{x}",
    "Site B": "[<b>]* $5^2 #~",
    "Site C": "مستودع الشمال",
    "Site D": "上海仓库",
    "Economic risk": "עלות ההובלה",
    "Member 1": "Zoë Łódź {",
}
BACKGROUND = r"R&D_50% \input{missing} \end{document} <b>not bold</b> (Rezaei, 2015)"


@pytest.fixture(scope="module")
def odd():
    project = replace(study(2, (2, 3), 4), title=r"\title{&} <i>", report=OwnText(f"{BACKGROUND}\nهذه فقرة، بالعربية"))
    text = write_json(project)
    for name, odd_name in ODD_NAMES.items():
        text = text.replace(json.dumps(name), json.dumps(odd_name))
    return weighpoint.solve(json.loads(text))


@pytest.fixture(scope="module")
def word(odd, tmp_path_factory):
    path = tmp_path_factory.mktemp("word") / "paper.docx"
    odd.to_docx(path)
    return path.read_bytes()


def run(*words, folder):
    require(shutil.which(words[0]), words[0])
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, errors="replace", timeout=180)
    assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout


def compiled(folder):
    """pdflatex's messages on its second run, and the text of the PDF."""
    for _ in range(2):
        log = run(
            "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex", folder=folder
        )
    return log, " ".join(run("pdftotext", "main.pdf", "-", folder=folder).split())


def test_word_has_real_headings_numbered_captions_and_repeated_header_rows(word):
    document = docx.Document(io.BytesIO(word))
    by_style = {}
    for paragraph in document.paragraphs:
        by_style.setdefault(paragraph.style.name, []).append(paragraph)
    assert [paragraph.text for paragraph in by_style["Heading 1"]][:3] == ["In brief", "Background", "Methods"]
    assert "Departures from the published method" in [paragraph.text for paragraph in by_style["Heading 2"]]
    for label in ("Table", "Figure"):
        fields = document.element.xpath(f"//w:fldSimple[starts-with(@w:instr, 'SEQ {label}')]//w:t/text()")
        assert len(fields) > 5 and fields == [str(number + 1) for number in range(len(fields))]
    page = document.sections[0]
    for table in document.tables:
        assert table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")
        assert sum(column.width for column in table.columns) <= page.page_width - page.left_margin - page.right_margin


def test_words_figures_have_300_dots_an_inch_and_alternative_text(word):
    document = docx.Document(io.BytesIO(word))
    assert len(document.inline_shapes) > 5
    for shape in document.inline_shapes:
        part = document.part.related_parts[shape._inline.graphic.graphicData.pic.blipFill.blip.embed]
        assert Image.open(io.BytesIO(part.blob)).width / shape.width.inches >= 299.5
        assert len(shape._inline.docPr.get("descr")) > 40


def test_names_and_text_stay_text_in_word(word):
    plain = word_text(word).replace("\u200e", "")
    assert BACKGROUND in plain and plain.startswith(r"\title{&} <i>")
    names = {row["Alternative"].strip("\u200e") for row in word_tables(word)["Ranking"]}
    assert names == {ODD_NAMES[f"Site {letter}"] for letter in "ABCD"}
    body = docx.Document(io.BytesIO(word)).element
    assert "مستودع الشمال" in body.xpath("//w:r[w:rPr/w:rtl]/w:t/text()")
    assert body.xpath("//w:p[w:pPr/w:bidi]//w:t/text()") == ["هذه فقرة، بالعربية"]


def test_latex_compiles_as_it_is_and_names_stay_text(odd, tmp_path):
    odd.to_latex(tmp_path / "paper.zip")
    zipfile.ZipFile(tmp_path / "paper.zip").extractall(tmp_path)
    log, text = compiled(tmp_path)
    assert "Overfull" not in log and "Warning" not in log
    for words in (BACKGROUND, r"\title{&} <i>", ODD_NAMES["Site A"], ODD_NAMES["Site B"], ODD_NAMES["Site D"]):
        assert words.replace(" ", "") in text.replace(" ", "")
    assert re.search(r"Best-Worst Method \[\d\]", text) and "Omega, 53, 49–57" in text
    assert r"\toprule" in (tmp_path / "tables" / "table-1.tex").read_text()
    assert (tmp_path / "figures" / "figure-1.pdf").read_bytes().startswith(b"%PDF")
    assert "rror" not in run("bibtex", "main", folder=tmp_path)
    log, text = compiled(tmp_path)
    assert "undefined" not in log and "Omega, 53:49–57, 2015" in text


def test_pdflatex_sets_every_letter_that_is_not_made_a_picture(tmp_path):
    escape = LatexText()
    letters = [chr(code) for code in (*range(0x20, 0x7F), *range(0xA0, 0x400), *range(0x2010, 0x2030), 0x20AC)]
    body = "\n\n".join(escape(f"{letter}{letter} a{letter}") for letter in letters)
    preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\newcommand{\otherscript}[2]{}"
    (tmp_path / "main.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}", encoding="utf-8")
    compiled(tmp_path)
    assert "Missing character" not in (tmp_path / "main.log").read_text(errors="replace")
    assert "é" not in "".join(escape.pictured) and "ƒƒ" in escape.pictured


@pytest.mark.parametrize("name", ["warehouse", "suppliers", "clinic"])
def test_a_board_paper_is_two_or_three_pages_with_no_symbol(name, tmp_path, through_libreoffice):
    weighpoint.solve(weighpoint.example(name)).to_docx(tmp_path / "paper.docx", "board")
    (tmp_path / "paper.pdf").write_bytes(through_libreoffice((tmp_path / "paper.docx").read_bytes(), "pdf", "docx"))
    text = run("pdftotext", "paper.pdf", "-", folder=tmp_path)
    assert text.count("\f") in (2, 3)
    assert set(re.sub(r"[A-Za-z0-9\s]", "", text)) <= set(".,:;?'()%-")
    assert not re.search(r"\b[A-Z]{2,}\b|Kendall|fuzzy", text)


def test_a_wide_table_is_cut_into_bands_that_fit_and_each_name_their_rows():
    headings = [f"Criterion number {number}" for number in range(25)]
    heads = columns("Expert", "Row") + named_columns(headings, CellFormat.SCORE)
    bands = bands_of(Table("Wide", heads, [["Someone", "Best", *range(25)]], key_columns=2))
    assert len(bands) > 2 and [title for band in bands for title in band.headings[2:]] == headings
    assert all(band.rows[0][:2] == ["Someone", "Best"] and sum(band.centimetres) <= TEXT_CENTIMETRES for band in bands)
