"""A paper as a zip of LaTeX: a main file that compiles as it is, its tables, its figures and a .bib file."""

import io
import zipfile
from collections.abc import Iterator, Sequence

from solver.report import page_layout
from solver.report.charts import words
from solver.report.document import Bibliography, Notices, Paragraph, Report
from solver.report.page_layout import Band, Block, Heading, NumberedFigure, NumberedTable
from solver.report.render.latex_text import LatexText
from solver.report.works import Work, cited_in

PREAMBLE = r"""% Compile this with pdflatex, twice. After changing references.bib, run bibtex too.
\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,array,booktabs,longtable,graphicx,float}
\usepackage[margin=2.3cm]{geometry}
\usepackage[font=small,labelfont=bf,singlelinecheck=false]{caption}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\emergencystretch}{3em}
\setlength{\tabcolsep}{3pt}
\setlength{\LTleft}{0pt}
\setlength{\LTcapwidth}{\textwidth}
% A heading starts a new page if little would follow it on this one.
\newcommand{\needroom}{\par\penalty0\ifdim\dimexpr\pagegoal-\pagetotal\relax<9\baselineskip\newpage\fi}
% The tables' columns: text to the left, and numbers to the right.
\newcolumntype{L}[1]{>{\raggedright\arraybackslash\hspace{0pt}}p{\dimexpr#1-2\tabcolsep}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash\hspace{0pt}}p{\dimexpr#1-2\tabcolsep}}
"""
OTHER_SCRIPTS = r"""% pdflatex cannot set every script, so such words are pages of a PDF. With XeLaTeX or LuaLaTeX and a
% font that has their letters, make this command print #2 instead.
\newsavebox{\scriptbox}
\DeclareRobustCommand{\otherscript}[2]{%
  \sbox{\scriptbox}{\includegraphics[page=#1,height=1.4em]{figures/other-scripts.pdf}}%
  \raisebox{-0.37em}[0.8em][0.2em]{%
    \ifdim\wd\scriptbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\scriptbox}}\else\usebox{\scriptbox}\fi}}
"""
HEADINGS = {1: "section", 2: "subsection"}


def render(report: Report) -> bytes:
    files = _Writer(report).files()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted(files):
            archive.writestr(name, files[name])
    return stream.getvalue()


class _Writer:
    def __init__(self, report: Report) -> None:
        self._report, self._text = report, LatexText()
        self._files: dict[str, str | bytes] = {"references.bib": ""}

    def files(self) -> dict[str, str | bytes]:
        report, text = self._report, self._text
        body = [
            "\\begin{document}",
            f"{{\\raggedright\\LARGE\\bfseries {text(report.title)}\\par}}",
            f"{{\\large {text(page_layout.subtitle(report))}\\par}}",
            f"{{\\small {text(report.follows)}\\par}}",
            *map(self._block, page_layout.blocks_of(report)),
            "\\end{document}\n",
        ]
        preamble = PREAMBLE
        if text.pictured:
            preamble += OTHER_SCRIPTS
            self._files["figures/other-scripts.pdf"] = words.words_as_pdf(list(text.pictured))
        return self._files | {"main.tex": "\n\n".join(filter(None, [preamble, *body]))}

    def _block(self, block: Block) -> str:
        match block:
            case Heading(1, "References"):  # the list prints its own
                return ""
            case Heading(level, title):
                return f"\\needroom\\{HEADINGS[level]}{{{self._text(title)}}}"
            case Paragraph():
                return self._paragraph(block)
            case Notices():
                items = [f"\\item {self._text(text)}" for text in block.messages]
                return "\n".join(["\\begin{itemize}", *items, "\\end{itemize}"])
            case NumberedFigure():
                return self._figure(block)
            case NumberedTable():
                name = f"tables/table-{block.number}.tex"
                self._files[name] = "\n".join(self._table(block)) + "\n"
                return f"\\input{{{name}}}"
            case Bibliography():
                return self._bibliography(block.works)

    def _paragraph(self, paragraph: Paragraph) -> str:
        text = self._text(paragraph.text)
        is_citing = not paragraph.is_own_text and any(part.all_of(Bibliography) for part in self._report.sections)
        for work in cited_in(paragraph.text) if is_citing else ():
            text = text.replace(f" {self._text(work.citation)}", f"~\\cite{{{work.key}}}")
        return text

    def _figure(self, numbered: NumberedFigure) -> str:
        name = f"figures/figure-{numbered.number}.pdf"
        self._files[name] = self._report.draw(numbered.figure, "pdf")
        lines = [
            "\\begin{figure}[H]",
            f"\\includegraphics[width=\\linewidth,height=0.85\\textheight,keepaspectratio]{{{name}}}",
            f"\\caption{{{self._text(numbered.figure.description)}}}\\label{{fig:{numbered.number}}}",
            "\\end{figure}",
        ]
        return "\n".join(lines)

    def _table(self, numbered: NumberedTable) -> Iterator[str]:
        continued = f"\\caption*{{Table~\\ref{{tab:{numbered.number}}}, continued}}"
        caption = f"\\caption{{{self._text(numbered.table.title)}}}\\label{{tab:{numbered.number}}}"
        yield "\\begingroup\\footnotesize"
        for place, band in enumerate(numbered.bands):
            note = numbered.table.full_note if band is numbered.bands[-1] else ""
            yield from self._band(band, continued if place else caption, continued, note)
            if place:
                yield "\\addtocounter{table}{-1}"  # every longtable takes a number
        yield "\\endgroup"

    def _band(self, band: Band, caption: str, continued: str, note: str) -> Iterator[str]:
        kinds = ["R" if is_number else "L" for is_number in band.is_number]
        layout = "".join(f"{kind}{{{width:.2f}cm}}" for kind, width in zip(kinds, band.centimetres, strict=True))
        head = f"\\toprule\n{self._row(band.headings)} \\\\\n\\midrule"
        yield f"\\begin{{longtable}}{{{layout}}}"
        yield f"{caption}\\\\\n{head}\n\\endfirsthead"
        yield f"{continued}\\\\\n{head}\n\\endhead"
        yield "\\bottomrule\n\\endfoot"
        if note:
            across = f"\\multicolumn{{{len(kinds)}}}{{L{{{sum(band.centimetres):.2f}cm}}}}"
            yield f"\\bottomrule\\addlinespace\n{across}{{{self._text(note)}}} \\\\\n\\endlastfoot"
        for number, row in enumerate(band.rows, 1):
            yield self._row(row) + (" \\\\*" if band.stays_with_next(number) else " \\\\")
        yield "\\end{longtable}"

    def _row(self, texts: Sequence[str]) -> str:
        return " & ".join(map(self._text, texts))

    def _bibliography(self, works: Sequence[Work]) -> str:
        """Writes the .bib file, and the list that bibtex would make of it, so that pdflatex alone is enough."""
        self._files["references.bib"] = "\n".join(map(self._entry, works))
        items = [f"\\bibitem{{{work.key}}} {self._text(work.reference)}" for work in works]
        self._files["main.bbl"] = "\n\n".join(["\\begin{thebibliography}{99}", *items, "\\end{thebibliography}\n"])
        return "\\bibliographystyle{plain}\n\\bibliography{references}"

    def _entry(self, work: Work) -> str:
        kind = "misc"
        if work.journal:
            kind = "article"
        elif work.book:
            kind = "incollection"
        fields = {
            "author": " and ".join(work.authors),
            "title": f"{{{self._text(work.title)}}}",  # the braces keep its capitals
            "journal": work.journal,
            "booktitle": work.book,
            "publisher": work.publisher,
            "volume": work.volume,
            "pages": work.pages.replace("–", "--"),
            "year": work.year,
        }
        lines = [f"  {name} = {{{value}}}," for name, value in fields.items() if value]
        return "\n".join([f"@{kind}{{{work.key},", *lines, "}\n"])
