"""Reads the project workbook."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import Notation
from solver.files.cells.ratings import quantity_of
from solver.files.cells.sheet import Sheet, ValueCells
from solver.files.formats.document import ReadResult, check_format, read_document
from solver.files.formats.paths import Document
from solver.files.formats.schema import read_answer_scale
from solver.files.formats.workbook_evaluation import read_evaluation
from solver.files.formats.workbook_records import Record, RecordReader, header_place
from solver.files.formats.workbook_screening import read_screening
from solver.files.formats.workbook_sheets import ALL, LAST_COMPLETE, SCALE_KEYS, key_of, round_prefix
from solver.files.merging.ratings import read_rating
from solver.method.scales import PAPER
from solver.project import size_limits
from solver.project.choice import BoundsKind
from solver.project.names import NameIndex, fold
from solver.project.value import RATIO

CORNERS = ("min", "likely", "max")


def is_project_workbook(sheets: list[Sheet]) -> bool:
    named = {fold(sheet.name or ""): sheet for sheet in sheets}
    return "project" in named and ("comparisons" in named or header_place(named["project"], "Project") is not None)


def read_project_workbook(sheets: list[Sheet], spare_answers: bool, overrides: Mapping[str, object]) -> ReadResult:
    reader = _Reader(sheets)
    return read_document(reader.read(overrides), spare_answers, reader.locate, reader.problems)


class _Reader(RecordReader):
    """Reads each sheet into its place in the document."""

    def read(self, overrides: Mapping[str, object]) -> Document:
        self._read_settings()
        self._read_scales()
        self._read_described_scores()
        self._read_wording()
        self._read_own_text()
        self.document |= overrides
        self.places = {kind: self.read_list(kind) for kind in ("criteria", "alternatives", "experts")}
        self.known = {kind: NameIndex(places, kind) for kind, places in self.places.items()}
        self._read_ratings()
        self._read_worth()
        read_evaluation(self)
        read_screening(self)
        self._read_comparisons()
        self._read_assignments()
        self._read_left_out()
        self._read_facts()
        self._read_limits()
        self._read_questions()
        self._read_profiles()
        self._read_spreads()
        self._read_drafts()
        if not self.prefix:
            self._read_rounds()
        return self.document

    def _read_settings(self) -> None:
        for sheet, row, columns in self.records("Project"):
            self.take(self.document, (), key_of(row.word(columns["setting"])), (sheet, row, columns["value"]))
        check_format(self.document.get("format", 1))
        if self.document.keys() & {"scale_from", "scale_to"}:
            self.document["scale"] = [self.document.pop("scale_from", 1), self.document.pop("scale_to", 100)]
        for end, key in enumerate(("scale_from", "scale_to")):
            if (key,) in self.cells:
                self.cells["scale", end] = self.cells[key,]

    def _read_spreads(self) -> None:
        for sheet, row, columns in self.records("Spreads"):
            if owner := self.owner(Record(sheet, row, columns)):
                spreads = owner.entry.setdefault("spreads", {})
                self.take(
                    spreads, (*owner.path, "spreads"), row.text(columns["criterion"]), (sheet, row, columns["spread"])
                )

    def _read_drafts(self) -> None:
        for sheet, row, columns in self.records("Drafts"):
            if owner := self.owner(Record(sheet, row, columns)):
                drafts = owner.entry.setdefault("drafts", {}).setdefault(row.text(columns["criterion"]), {})
                drafts[row.text(columns["alternative"])] = [row.text(columns[corner]) for corner in CORNERS]

    def _read_rounds(self) -> None:
        rounds: dict[str, Document] = {}
        for place, (sheet, row, columns) in enumerate(self.records("Rounds")):
            size_limits.refuse_above(place + 1, size_limits.ROUNDS, "rounds")
            within = _Reader(self.sheets, round_prefix(place + 1))
            rounds[str(place + 1)] = {"closed": row.text(columns["closed"]), "project": within.read({})}
            self.problems.found += within.problems.found
            self.cells["rounds", place] = (sheet, row, None)
            self.cells |= {("rounds", place, "project", *path): cell for path, cell in within.cells.items()}
        for sheet, row, columns in self.records("Renamed"):
            if earlier := rounds.get(row.text(columns["round"])):
                names = earlier.setdefault("renamed", {}).setdefault(row.word(columns["list"]), {})
                names[row.text(columns["then"])] = row.text(columns["today"])
            else:
                self.problems.add(sheet.where(row, columns["round"]), "the sheet “Rounds” has no such round")
        self.document["rounds"] = list(rounds.values())

    def _read_scales(self) -> None:
        own: dict[str, list[Document]] = {}
        for sheet, row, columns in self.records("Scales"):
            key = key_of(row.text(columns["scale"]))
            if key not in SCALE_KEYS:
                self.problems.add(sheet.where(row, columns["scale"]), "the scale is “Answer scale” or “Rating words”")
                continue
            terms = own.setdefault(key, [])
            self.cells.setdefault((key,), (sheet, row, None))
            self.cells[key, len(terms)] = (sheet, row, None)
            value = [row.cells.get(columns[corner]) for corner in ("low", "middle", "high")]
            terms.append({"word": row.text(columns["word"]), "value": value})
        self.document |= own

    def _read_described_scores(self) -> None:
        described = self.document["described_scores"] = []
        for sheet, row, columns in self.records("Described scores"):
            entry: Document = {}
            for key, column in columns.items():
                self.take(entry, ("described_scores", len(described)), key, (sheet, row, column))
            described.append(entry)

    def _read_worth(self) -> None:
        for sheet, row, columns in self.records("Worth"):
            owner = self.owner(Record(sheet, row, columns), "criterion", "criteria")
            if owner is None:
                continue
            self.cells.setdefault((*owner.path, "worth"), (sheet, row, None))
            points = owner.entry.setdefault("worth", [])
            is_ratio = row.word(columns["worth"]) == RATIO
            if points == RATIO or (is_ratio and points):
                self.problems.add(sheet.where(row), "a criterion has either points or a ratio")
            elif is_ratio:
                owner.entry["worth"] = RATIO
            else:
                self.cells[(*owner.path, "worth", len(points))] = (sheet, row, None)
                points.append([row.cells.get(columns["value"]), row.cells.get(columns["worth"])])

    def _read_wording(self) -> None:
        wording = self.document["wording"] = {}
        for sheet, row, columns in self.records("Wording"):
            key = key_of(row.text(columns["word"]))
            self.cells["wording", key] = (sheet, row, columns["replacement"])
            wording[key] = row.text(columns["replacement"])

    def _read_own_text(self) -> None:
        texts = self.document["report"] = {}
        for sheet, row, columns in self.records("Report text"):
            key = key_of(row.text(columns["part"]))
            self.cells["report", key] = (sheet, row, columns["part"])
            texts[key] = "\n\n".join(filter(None, [texts.get(key), row.text(columns["text"])]))

    def _read_assignments(self) -> None:
        for expert in self.document["experts"]:
            if fold(str(expert.pop("judges", ALL))) != ALL:
                expert["judges"] = []
        for sheet, row, columns in self.records("Judges"):
            criterion = self.problems.name(sheet, row, columns["criterion"], self.known["criteria"])
            if criterion and (owner := self.owner(Record(sheet, row, columns))):
                owner.entry.setdefault("judges", []).append(criterion)
        for sheet, row, columns in self.records("Brought back"):
            name = self.problems.name(sheet, row, columns["alternative"], self.known["alternatives"])
            if name and (owner := self.owner(Record(sheet, row, columns))):
                owner.entry.setdefault("brought_back", []).append(name)
        for sheet, row, columns in self.records("Cannot judge"):
            criterion = self.problems.name(sheet, row, columns["criterion"], self.known["criteria"])
            if criterion and (owner := self.owner(Record(sheet, row, columns))):
                self._read_unjudged(owner.entry.setdefault("cannot_judge", {}), criterion, Record(sheet, row, columns))

    def _read_left_out(self) -> None:
        for sheet, row, columns in self.records("Left out"):
            if owner := self.owner(Record(sheet, row, columns)):
                pages, part = owner.entry.setdefault("left_out", []), row.word(columns["part"])
                self.cells[(*owner.path, "left_out", len(pages))] = (sheet, row, None)
                pages.append({"part": {"i": 1, "iii": 3}.get(part, part), "criterion": row.text(columns["criterion"])})

    def _read_facts(self) -> None:
        for sheet, row, columns in self.records("Facts"):
            if owner := self.owner(Record(sheet, row, columns), "alternative", "alternatives"):
                alternative, path = owner
                facts = alternative.setdefault("facts", {})
                self.take(facts, (*path, "facts"), row.text(columns["fact"]), (sheet, row, columns["value"]))

    def _read_limits(self) -> None:
        choice: Document = self.document.setdefault("choice", {})
        for sheet, row, columns in self.records("Limits"):
            kind, of = row.word(columns["limit"]), row.text(columns["of"])
            if kind == "count":
                self.take(choice, ("choice",), kind, (sheet, row, columns["at_most"]))
            elif kind in ("include", "exclude"):
                self.cells["choice", kind, of] = (sheet, row, columns["of"])
                choice.setdefault(kind, []).append(of)
            elif kind in list(BoundsKind):
                bounds, path = {"of": of}, ("choice", kind, len(choice.setdefault(kind, [])))
                self.cells[path] = (sheet, row, None)
                for end in ("at_least", "at_most"):
                    self.take(bounds, path, end, (sheet, row, columns[end]))
                choice[kind].append(bounds)
            else:
                why = "a limit is count, totals, each, needs, include or exclude"
                self.problems.add(sheet.where(row, columns["limit"]), why)

    def _read_questions(self) -> None:
        """Reads the analyst's own questions. A question with choices has a row for each."""
        questions: dict[str, Document] = {}
        for sheet, row, columns in self.records("Questions"):
            text = row.text(columns["question"])
            if fold(text) not in questions:
                self.cells["questions", len(questions)] = (sheet, row, None)
                questions[fold(text)] = {"text": text, "kind": row.text(columns["kind"]), "choices": []}
            if columns["choice"] in row.cells:
                questions[fold(text)]["choices"].append(row.text(columns["choice"]))
        self.document["questions"] = list(questions.values())

    def _read_profiles(self) -> None:
        for expert in self.document["experts"]:
            expert["entered_by"] = [name for name in expert.get("entered_by", "").split(", ") if name]
        for sheet, row, columns in self.records("Profiles"):
            if owner := self.owner(Record(sheet, row, columns)):
                expert, path = owner
                profile = expert.setdefault("profile", {})
                self.take(profile, (*path, "profile"), row.text(columns["question"]), (sheet, row, columns["reply"]))

    def _read_unjudged(self, unjudged: Document, criterion: str, record: Record) -> None:
        sheet, row, columns = record
        if columns["alternative"] not in row.cells:
            unjudged[criterion] = ALL
            return
        name = self.problems.name(sheet, row, columns["alternative"], self.known["alternatives"])
        if name and unjudged.get(criterion) != ALL:
            unjudged.setdefault(criterion, []).append(name)

    @cached_property
    def parse_answer(self) -> Callable[[object], int]:
        try:
            scale = read_answer_scale(self.document.get("answer_scale", PAPER.name))
        except InputError:  # the document's own check names the cell
            scale = PAPER
        return partial(parse_answer, scale=scale)

    def _read_ratings(self) -> None:
        records = list(self.records("Ratings"))
        notation = Notation.of(row.cells.get(columns[corner]) for _, row, columns in records for corner in CORNERS)
        for record in records:
            self._read_rating(record, NumberReader(notation))

    def _read_rating(self, record: Record, reader: NumberReader) -> None:
        """Reads one rating. With no expert, it is a measured value."""
        sheet, row, columns = record
        is_measured = columns["expert"] not in row.cells
        owner = self.owner(record, "criterion", "criteria") if is_measured else self.owner(record)
        leaf = self.problems.name(sheet, row, columns["criterion"], self.known["criteria"])
        name = self.problems.name(sheet, row, columns["alternative"], self.known["alternatives"])
        if not (owner and leaf and name):
            return
        if is_measured:
            expert, path = None, (*owner.path, "values")
            ratings = owner.entry.setdefault("values", {})
        else:
            expert, path = owner.entry["name"], (*owner.path, "ratings", leaf)
            ratings = owner.entry.setdefault("ratings", {}).setdefault(leaf, {})
        spot = ValueCells(row, columns["likely"], columns["min"], columns["max"])
        cells = [row.cells.get(columns[corner]) for corner in CORNERS]
        if any(map(quantity_of, cells)):  # each row may be of another criterion, with its own unit
            reader = NumberReader.for_column(cells, reader.notation)
        rating = read_rating(sheet, spot, reader, self.problems, expert)
        self.cells.setdefault(path, (sheet, row, columns["criterion"]))
        self.cells[(*path, name)] = (sheet, row, columns["likely"])
        if rating and ratings.setdefault(name, rating) != rating:
            self.problems.add(sheet.where(row), f"“{name}” already has another rating on “{leaf}”", expert)

    def _read_comparisons(self) -> None:
        group_places: dict[tuple[str, str], int] = {}
        for sheet, row, columns in self.records("Comparisons"):
            if not (owner := self.owner(Record(sheet, row, columns))):
                continue
            (expert, path), part, item = owner, row.word(columns["part"]), row.text(columns["item"])
            if part in ("i", "1"):
                entries = expert.setdefault("importance", [])
                place = group_places.setdefault((expert["name"], row.word(columns["criterion"])), len(entries))
                if place == len(entries):
                    entries.append({})
                entry, path = entries[place], (*path, "importance", place)
            elif part in ("iii", "3"):
                leaf = self.known["criteria"].find(row.text(columns["criterion"])) or row.text(columns["criterion"])
                entry, path = expert.setdefault("comparisons", {}).setdefault(leaf, {}), (*path, "comparisons", leaf)
            else:
                self.problems.add(sheet.where(row, columns["part"]), "the part is I (criteria) or III (references)")
                continue
            version = row.word(columns["version"])
            if version != "first":
                entry["reason"] = entry.get("reason") or row.text(columns["reason"])
            if version in ("first", LAST_COMPLETE):
                entry, path = entry.setdefault(key_of(version), {}), (*path, key_of(version))
            self.cells.setdefault(path, (sheet, row, None))
            self.cells[(*path, "references", item)] = (sheet, row, columns["item"])
            self._read_item(entry, Record(sheet, row, columns), expert["name"])

    def _read_item(self, entry: Document, record: Record, expert: str) -> None:
        sheet, row, columns = record
        item, role = row.text(columns["item"]), row.word(columns["role"])
        if item in entry.setdefault("references", []):
            self.problems.add(sheet.where(row, columns["item"]), f"“{item}” is already in this comparison", expert)
        entry["references"].append(item)
        if role and (role not in ("best", "worst") or entry.setdefault(role, item) != item):
            self.problems.add(sheet.where(row, columns["role"]), "one item is “best” and one is “worst”", expert)
        for key in ("best_to_others", "others_to_worst"):
            if answer := self.problems.parsed(self.parse_answer, sheet, row, columns[key], expert):
                entry.setdefault(key, {})[item] = answer
        figure = self.problems.parsed(Notation().number, sheet, row, columns["figure"], expert)
        if figure is not None:
            entry.setdefault("figures", {})[item] = figure
        if columns["asked_as"] in row.cells:
            entry["asked_as"] = row.word(columns["asked_as"])
