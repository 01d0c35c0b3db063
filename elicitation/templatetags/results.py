"""Lays a report's tables and charts out for a page."""

from typing import Any

from django import template
from django.core.paginator import Paginator

from elicitation.results.blocks import Chart
from elicitation.results.sources import Source
from solver.report.table import Link, Table

register = template.Library()
ROWS_PER_PAGE = 50


@register.inclusion_tag("solver/table.html", takes_context=True)
def result_table(context: template.Context, table: Table, number: int) -> dict[str, Any]:
    source: Source = context["source"]
    query, key = context["request"].GET.copy(), f"table-{number}"
    query.pop("work", None)
    page = Paginator(table.rows, ROWS_PER_PAGE).get_page(query.get(key))

    def address(page_number: int) -> str:
        query[key] = page_number
        return f"?{query.urlencode()}#block-{number}"

    rows = [
        (
            place <= table.marked,
            [
                (
                    column.show(value),
                    column.kind != "text",
                    isinstance(value, Link) and source.url(f"{value.page}/", **value.query),
                )
                for column, value in zip(table.columns, row, strict=True)
            ],
        )
        for place, row in enumerate(page, page.start_index())
    ]
    earlier, later = page.has_previous() and address(page.number - 1), page.has_next() and address(page.number + 1)
    return {"table": table, "rows": rows, "page": page, "earlier": earlier, "later": later, "number": number}


@register.inclusion_tag("solver/chart.html", takes_context=True)
def result_chart(context: template.Context, chart: Chart) -> dict[str, Any]:
    source: Source = context["source"]
    addresses = {
        kind: source.url(f"charts/{chart.name}.{kind}", leaf=chart.leaf, version=context["version"])
        for kind in ("svg", "png")
    }
    return {"chart": chart, **addresses}


@register.simple_tag
def source_url(source: Source, path: str, **query: str) -> str:
    return source.url(path, **query)
