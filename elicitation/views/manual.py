"""The manual. It holds nothing private, so it needs no account."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from elicitation.help.manual import IMAGE_TYPES, contents_page, images, topic_page, topics


def contents(request: HttpRequest) -> HttpResponse:
    return render(request, "elicitation/manual.html", {"manual": contents_page()})


def topic(request: HttpRequest, topic: str) -> HttpResponse:
    if topic not in topics():
        raise Http404
    return render(request, "elicitation/manual.html", {"manual": topic_page(topic), "topic": topic})


def image(request: HttpRequest, file_name: str) -> HttpResponse:
    path = images().get(file_name)
    if path is None:
        raise Http404
    response = HttpResponse(path.read_bytes(), content_type=IMAGE_TYPES[path.suffix])
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"  # a chart styles itself
    return response
