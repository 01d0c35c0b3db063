"""What people do in the browser, as functions. The screenshot script uses them too."""

import os
import re
import shutil
from pathlib import Path

from playwright.sync_api import expect

from solver.files.formats.project_json import write_json
from solver.project.names import plain_number
from tests.servers import PASSWORD

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=20_000)


def find_chromium(playwright):
    """The headless shell comes first: it is the same engine, without a window's toolbars to build for every test."""
    names = (os.environ.get("CHROMIUM", ""), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, names)), own if Path(own).exists() else None)


def create_account(page, link, username="analyst"):
    page.goto(link)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    press(page, "Create account")


def press(page, name, role="button"):
    """Click something that leads to another page, and wait for that page."""
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=isinstance(name, str)).first.click()
    settle(page)


def settle(page):
    """Waits for whatever a worker is doing for this page."""
    if page.locator("#pending").count():
        expect(page.locator("#pending")).to_have_count(0, timeout=120_000)
        page.wait_for_load_state()


def await_forecasts(page):
    expect(page.locator(".forecast progress")).to_have_count(0, timeout=120_000)


def follow(page, name):
    """Follows a link, after opening the menu that it is in, if it is in one."""
    link = page.get_by_role("link", name=name, exact=isinstance(name, str), include_hidden=True)
    menu = page.locator("details.menu:not([open])").filter(has=link)
    if menu.count() and not link.first.is_visible():
        menu.first.locator("summary").click()
    press(page, name, "link")


def open_figures(page):
    """Goes to the results page that has every table in full."""
    follow(page, "Results")
    follow(page, "All figures")


def new_panel(page, question, criteria, alternatives):
    follow(page, "New project")
    page.get_by_label("Ask a panel").check()
    page.get_by_label("What is the question?").fill(question)
    page.get_by_label("Criteria", exact=True).fill("\n".join(criteria))
    page.get_by_label("Alternatives", exact=True).fill("\n".join(alternatives))
    press(page, "Create project")


def change_settings(page, values):
    follow(page, "Settings")
    for label, value in values.items():
        page.get_by_label(label, exact=True).fill(str(value))
    press(page, "Save settings")


def confirm_by_references(page):
    """Confirms an upload, by the paper's method where there is a choice."""
    choice = page.get_by_label("By the paper's method")
    if choice.count():
        with page.expect_response(lambda response: response.request.method == "POST"):
            choice.check()
        expect(page.locator("#reading[aria-busy]")).to_have_count(0)
    press(page, "Confirm")


def upload(page, name, data):
    page.get_by_label("File", exact=True).set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
    press(page, "Preview")


def open_example(page, server, button):
    page.goto(server.url)
    press(page, re.compile(button))
    expect(page.locator("#pending")).to_have_count(0)


def open_project(page, server, project):
    """Returns the experts' links. The upload's pages have tests of their own, so here they are not drawn."""
    (token,) = [cookie["value"] for cookie in page.context.cookies(server.url) if cookie["name"] == "csrftoken"]
    headers = {"X-CSRFToken": token}
    file = {"name": "project.json", "mimeType": "text/plain", "buffer": write_json(project).encode()}
    preview = page.request.post(f"{server.url}/uploads/", headers=headers, multipart={"file": file})
    shown = re.search(r'name="confirm" value="(\w+)"', preview.text())[1]
    confirmed = page.request.post(preview.url, headers=headers, form={"confirm": shown}, max_redirects=0)
    page.goto(server.url + confirmed.headers["location"])
    return links(page)


def links(page):
    return [box.input_value() for box in page.get_by_label(re.compile("^Link for")).all()]


def is_saved(page):
    expect(page.locator("#save-state")).to_have_text("Saved")


def end_choice(page, end, name):
    label = (
        page.locator(".choices")
        .nth(end)
        .locator("label")
        .filter(has=page.locator("span > bdi").get_by_text(name, exact=True))
    )
    return label.get_by_role("radio")


def question(page, more, less):
    return page.get_by_role("group", name=re.compile(rf" is {re.escape(more)} than {re.escape(less)} ?\?$"))


def answer(page, more, less, value):
    question(page, more, less).get_by_role("radio").nth(value - 1).check()


def compare(page, answers, renamed=None):
    """Returns how many entries it took."""
    name, entries = lambda item: (renamed or {}).get(item, item), len(answers.questions)
    for end, item in enumerate((answers.best, answers.worst)):
        if not end_choice(page, end, name(item)).is_checked():
            end_choice(page, end, name(item)).check()
            entries += 1
    for more, less in answers.questions:
        answer(page, name(more), name(less), answers.pairs[more, less])
    return entries


def box(page, name, corner="Likely"):
    return page.get_by_label(f"{name}: {corner}", exact=True)


def type_ratings(page, ratings, likely_only=False):
    """By keyboard alone, from the first row down. Returns how many entries it took."""
    box(page, next(iter(ratings)), "Likely" if likely_only else "Min").focus()
    values = [value for rating in ratings.values() for value in (rating[1:2] if likely_only else rating)]
    page.keyboard.type("".join(f"{plain_number(value)}\n" for value in values))
    return len(values)


def paste(page, target, text):
    target.focus()
    target.evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        text,
    )


def table(page, title):
    rows = page.get_by_role("region", name=f"Table: {title}", exact=True).locator("tbody tr")
    rows.first.wait_for()
    return [[cell.strip() for cell in text.strip().split("\t")] for text in rows.all_inner_texts()]


def downloaded(page, name, role="link"):
    """The file. One that takes over a second comes by way of a page of progress, from which this goes back."""
    address = page.url
    with page.expect_download() as started:
        page.get_by_role(role, name=name).first.click()
    content = Path(started.value.path()).read_bytes()
    if "progress=" in page.url:
        page.goto(address)
        settle(page)
    return content
