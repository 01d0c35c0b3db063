"""What a result is made into for the browser: a page's content, a chart, the workbook, a paper or a model."""

from dataclasses import dataclass
from enum import StrEnum

from django.http import QueryDict


class ArtifactKind(StrEnum):
    PAGE = "page"
    CHART = "chart"
    WORKBOOK = "workbook"
    MODEL = "model"
    PAPER = "paper"


@dataclass(frozen=True)
class Artifact:
    kind: ArtifactKind
    name: str  # a page's slug, a chart's file name, or a paper's format
    query: str  # with only the parameters that bear on it

    @property
    def parameters(self) -> dict[str, str]:
        query = QueryDict(self.query)
        return {name: query.get(name, "") for name in query}
