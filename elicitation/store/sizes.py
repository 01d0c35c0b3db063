"""Whether a project is small enough for a request to solve it."""

from dataclasses import dataclass

from django.db.models import Count

from elicitation import models
from solver.method.batches import RATIO_COST
from solver.method.options import Options
from solver.method.pooling import Pooling
from solver.project.value import ListKind, Project

QUICK_COMPARISONS = 24
QUICK_RATINGS = 1_000


@dataclass(frozen=True)
class ProjectSize:
    experts: int
    criteria: int
    alternatives: int
    by_ratio: bool
    is_bayesian: bool

    @classmethod
    def of(cls, project: Project) -> "ProjectSize":
        counts = len(project.experts), len(project.criteria), len(project.alternatives)
        return cls(*counts, project.options.ratio, project.pooling is Pooling.BAYESIAN)

    @property
    def is_small(self) -> bool:
        if self.is_bayesian and self.experts > 1:
            return False
        experts = max(1, self.experts)
        comparisons = experts * (1 + self.criteria if self.alternatives else 1 + self.criteria // 4)
        cost = comparisons * RATIO_COST if self.by_ratio else comparisons
        return cost <= QUICK_COMPARISONS and experts * self.criteria * self.alternatives <= QUICK_RATINGS


def size_of(project_id: int, snapshot: models.Snapshot | None = None) -> ProjectSize:
    method, pooling, experts = models.Project.objects.values_list("method", "pooling", Count("experts")).get(
        pk=project_id
    )
    counts = dict(models.Item.objects.filter(project_id=project_id).values_list("kind").annotate(Count("pk")))
    if snapshot:
        experts = len(snapshot.expert_ids)
        counts |= {kind: len(ids) for kind, ids in snapshot.item_ids.items()}  # format 1 kept none
    return ProjectSize(
        experts,
        counts.get(ListKind.CRITERIA, 0),
        counts.get(ListKind.ALTERNATIVES, 0),
        Options(method).ratio,
        pooling == Pooling.BAYESIAN,
    )
