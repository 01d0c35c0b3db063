"""The addresses of a report's links into its project."""

from functools import cached_property

from django.urls import reverse

from elicitation import models
from elicitation.results.sources import ResultSource
from solver.project.parts import Page
from solver.project.value import ListKind
from solver.report.links import ProjectLink, ProjectPlace

ROUTES = {ProjectPlace.CRITERIA: "criteria", ProjectPlace.PARTS: "parts", ProjectPlace.SETTINGS: "settings"}


class ProjectAddresses:
    def __init__(self, source: ResultSource) -> None:
        self._source, self._pk = source, source.project_id

    def of(self, link: ProjectLink) -> str:
        """Where a link leads. It is empty for a snapshot, in which nothing can be put right."""
        if not self._source.is_live:
            return ""
        if link.place is ProjectPlace.ANSWERS:
            return self._answers(link.expert, link.page)
        if link.place is ProjectPlace.WORTH and link.criterion in self._criterion_ids:
            return reverse("item-worth", args=[self._pk, self._criterion_ids[link.criterion]])
        if link.place is ProjectPlace.MODERATION and link.criterion in self._criterion_ids:
            return reverse("moderation-of", args=[self._pk, self._criterion_ids[link.criterion]])
        return reverse(ROUTES.get(link.place, "criteria"), args=[self._pk])

    def _answers(self, expert: str, page: Page | None) -> str:
        """The page with an expert's answers. With names hidden it is the list of experts, which gives none away."""
        if self._source.hides_names or expert not in self._expert_ids:
            return reverse("project", args=[self._pk])
        ids = [self._pk, self._expert_ids[expert]]
        if page and self._source.row and self._source.row.is_decided_alone:
            criterion_id = self._criterion_ids.get(page.criterion or "", 0)
            return reverse(f"interview-part-{page.part}", args=[*ids, criterion_id])
        return reverse("expert", args=ids)

    @cached_property
    def _expert_ids(self) -> dict[str, int]:
        return dict(models.Expert.objects.filter(project_id=self._pk).values_list("name", "pk"))

    @cached_property
    def _criterion_ids(self) -> dict[str, int]:
        criteria = models.Item.objects.filter(project_id=self._pk, kind=ListKind.CRITERIA)
        return dict(criteria.values_list("name", "pk"))
