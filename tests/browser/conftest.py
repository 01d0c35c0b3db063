import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import DESKTOP, PHONE, QUIET, create_account, find_chromium
from tests.conftest import require
from tests.servers import Server

# A page lives for a second here, so optimising its scripts or setting up a GPU costs more than it saves.
SHORT_LIVED = ["--js-flags=--no-opt --no-maglev", "--disable-gpu", "--disable-software-rasterizer"]


# Playwright runs an event loop, beside which Django refuses to use the database, so it ends with these tests.
@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=require(find_chromium(playwright), "Chromium"), args=[*QUIET, *SHORT_LIVED]
        )
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """Every test makes projects of its own, so they can share one. It ends with them, as its worker keeps polling."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running.start()


@pytest.fixture(scope="session")
def sign_ins():
    """The cookies of each server's first account."""
    return {}


@pytest.fixture(scope="module")
def signed_in(browser, server, sign_ins):
    if server not in sign_ins:
        with browser.new_context() as context:
            create_account(context.new_page(), server.first_link)
            sign_ins[server] = context.storage_state()
    return sign_ins[server]


@pytest.fixture
def device(browser):
    """Opens a page in a browser of its own. A script error or a policy violation fails the test."""
    contexts, errors = [], []

    def open_page(viewport=DESKTOP, **options):
        contexts.append(browser.new_context(viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        page.on(
            "dialog", lambda dialog: dialog.accept() if dialog.type == "beforeunload" else errors.append(dialog.message)
        )
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def analyst(device, signed_in):
    """Signed in, and on no page yet."""
    return device(storage_state=signed_in)


@pytest.fixture(params=[DESKTOP, PHONE], ids=["desktop", "phone"])
def expert(request, device):
    return device(request.param)
