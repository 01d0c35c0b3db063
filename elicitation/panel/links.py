"""Addresses that work for the person they are given to."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

LOOPBACK = ("localhost", "127.0.0.1", "::1", "0.0.0.0")


def site_address(request: HttpRequest) -> str:
    own = f"{request.scheme}://{request.get_host()}"
    if settings.PUBLIC_URL:
        return str(settings.PUBLIC_URL)
    if settings.NETWORK_URL and urlsplit(own).hostname in LOOPBACK:
        return str(settings.NETWORK_URL)
    return own


def only_works_here(request: HttpRequest) -> bool:
    host = urlsplit(site_address(request)).hostname or ""
    return host in LOOPBACK or host.startswith("127.")


def link(request: HttpRequest, route: str, token: str) -> str:
    return site_address(request) + reverse(route, args=[token])
