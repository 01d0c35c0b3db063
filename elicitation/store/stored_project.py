"""A project value together with the rows that it came from."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from elicitation import models
from elicitation.models.projects import lasting_key
from solver.files.formats.offline.keys import ProjectKeys
from solver.project.parts import Page, Part
from solver.project.value import ListKind, Project

# These have the same name on the row and on the value.
EXPERT_FIELDS = (
    "name",
    "weight",
    "group",
    "email",
    "included",
    "weighs",
    "consented",
    "language",
    "submitted",
    "erased",
)

Ids = Mapping[ListKind, Mapping[str, int]]  # of rows: by list, then by name


@dataclass(frozen=True)
class StoredProject:
    """A project value, with the rows' ids for its names."""

    row: models.Project
    project: Project
    ids: Ids
    names: Mapping[int, str]  # of criteria and alternatives
    only: Mapping[str, int | None]  # a filter on the answers that were loaded; empty for all of them
    expert_rows: Sequence[models.Expert] = field(default_factory=list)

    @property
    def criterion_ids(self) -> Mapping[str, int]:
        return self.ids[ListKind.CRITERIA]

    @property
    def alternative_ids(self) -> Mapping[str, int]:
        return self.ids[ListKind.ALTERNATIVES]

    def criterion_id(self, name: str | None) -> int | None:
        return None if name is None else self.criterion_ids[name]

    def page_key(self, page: Page) -> str:
        """Names a page of the questionnaire in a way that outlives a renaming."""
        return f"{page.part}:{self.criterion_id(page.criterion)}"

    def comparison_pages(self, keys: Collection[str]) -> frozenset[Page]:
        """The pages with these keys, as far as they still are comparisons."""
        if not keys:
            return frozenset()
        pages = [
            Page(part, name) for part in (Part.IMPORTANCE, Part.REFERENCES) for name in (None, *self.criterion_ids)
        ]
        return frozenset(page for page in pages if self.page_key(page) in keys and self.project.has_comparison(page))

    def item_ids(self, part: Part) -> Mapping[str, int]:
        """The ids of what is compared in this part."""
        return self.criterion_ids if part is Part.IMPORTANCE else self.alternative_ids

    @property
    def identity(self) -> ProjectKeys:
        keys: dict[str, dict[str, str]] = {"criteria": {}, "alternatives": {}}
        for pk, key, kind, name in self.row.items.order_by("position").values_list("pk", "key", "kind", "name"):
            keys[kind][name] = lasting_key(pk, key)
        keys["experts"] = {expert.name: expert.lasting_key for expert in self.expert_rows}
        keys["questions"] = {entry["text"]: entry["key"] for entry in self.row.questions}
        return ProjectKeys(
            str(self.row.uid), keys, self.row.former_scales, self.row.round, self.row.former_answer_scales
        )
