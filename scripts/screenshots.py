"""Photographs the pages: `python -m scripts.screenshots` for the docs, or with a folder for every page."""

import re
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import DESKTOP, PHONE, QUIET, create_account, find_chromium
from tests.browser.tour import every_page
from tests.browser.workshop import Workshop, reachable
from tests.servers import ROOT, Server


def pictures_in_the_docs() -> set[str]:
    text = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
    return set(re.findall(r"images/([\w-]+)\.png", text))


def main(folder: Path, everything: bool) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    in_the_docs = pictures_in_the_docs()
    with tempfile.TemporaryDirectory() as data, Server(data) as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET).new_page()
        create_account(page, server.start().first_link)
        for size, viewport in {"desktop": DESKTOP, **({"phone": PHONE} if everything else {})}.items():
            page.set_viewport_size(viewport)
            for name in every_page(page, server):
                if everything or f"{name}-{size}" in in_the_docs:
                    page.evaluate("scrollTo(0, 0)")
                    page.wait_for_function("() => [...document.images].every(image => image.complete)")
                    page.screenshot(path=folder / f"{name}-{size}.png", full_page=everything)


def photograph_a_workshop(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as data, Server(data) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        workshop = Workshop(reachable(server), lambda viewport=DESKTOP: browser.new_page(viewport=viewport))
        workshop.screen.set_viewport_size({"width": 1280, "height": 720})
        for stage in workshop.run():
            if stage in ("join", "weigh-revealed", "result"):
                workshop.screen.screenshot(path=folder / f"room-{stage}.png")
            if stage == "weigh":
                workshop.facilitator.screenshot(path=folder / "room-facilitator.png")
            if stage == "screen-revealed":
                workshop.facilitator.screenshot(path=folder / "deciding-on-candidates.png")


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "images"
    main(target, everything=bool(sys.argv[1:]))
    photograph_a_workshop(target)
