"""Makes sure that the browser tests have a Chromium, or says plainly that they will be left out."""

import subprocess
import sys
from contextlib import suppress

from playwright.sync_api import sync_playwright

from tests.browser.driving import find_chromium


def has_chromium() -> bool:
    with sync_playwright() as playwright:
        return bool(find_chromium(playwright))


if __name__ == "__main__" and not has_chromium():
    print("No Chromium was found, so Playwright is asked to download one.", flush=True)
    with suppress(subprocess.TimeoutExpired):
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], capture_output=True, timeout=300)
    if not has_chromium():
        print("That failed, so tests/browser is left out. Install Chromium, or set CHROMIUM to its path.")
