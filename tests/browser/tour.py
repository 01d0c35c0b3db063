"""A walk through every page, for the accessibility test and the screenshot script."""

import re

from playwright.sync_api import expect

from tests import large_form
from tests.browser import driving as do
from tests.solver.files.test_samples import SAMPLES


def every_page(page, server):
    """Yields a name each time `page` shows something new. It needs a signed-in analyst."""
    page.goto(server.url)
    yield "projects"
    do.follow(page, "New project")
    page.get_by_label("Criteria", exact=True).fill("Cost\ncost")
    do.press(page, "Create project")
    yield "new-project"
    page.goto(page.url)
    page.get_by_label("Decide by myself").check()
    page.get_by_label("What is the question?").fill("Which flat shall I rent?")
    page.get_by_label("Criteria", exact=True).fill("Rent\nCommute\nSpace\nQuiet\nDaylight")
    page.get_by_label("Alternatives", exact=True).fill("Canal Street\nPark View\nOld Mill\nStation Road")
    yield "new-project-filled"
    for name in ("Analysts", "Password"):
        do.follow(page, name)
        yield name.lower()
    yield from _deciding_alone(page, server)
    yield from _results(page, server)
    yield from _project(page, server)
    yield from _uploads(page, server)
    yield from _questionnaire(page, server)
    yield from _second_round(page, server)
    yield from _first_answers(page, server)
    yield from _own_words(page, server)
    yield from _choosing(page, server)
    yield from _changes(page, server)
    yield from _evaluating_bids(page, server)
    yield from _a_room(page, server)
    for name, path in (
        ("manual", "help/"),
        ("help", "help/first-project/"),
        ("closed-link", "q/unknown/"),
        ("not-found", "nowhere"),
        ("forgotten", "forgotten/"),
        ("sign-in", "sign-in/"),
    ):
        page.goto(f"{server.url}/{path}")
        yield name


def _deciding_alone(page, server):
    do.open_example(page, server, "Open answered ?: Four flats")
    yield "flats"
    do.follow(page, "Why this order")
    yield "flats-why-this-order"
    do.follow(page, "Overview")
    do.follow(page, "What matters most")
    yield "weighing"
    do.press(page, "Continue")
    do.follow(page, "The scores")
    yield "scores"
    do.follow(page, re.compile("Range ?: Space"))
    page.get_by_label("let me give a range").uncheck()
    yield "part-2-on-a-fixed-scale"
    do.press(page, "Continue")
    do.follow(page, "Criteria")
    do.follow(page, "Worth of Rent")
    yield "worth"
    do.follow(page, "Invite others")
    yield "invite-others"


def _results(page, server):
    do.open_example(page, server, "Open answered ?: Warehouse")
    yield "results"
    for name in (
        "Why this order",
        "How sure",
        "What if",
        "Head to head",
        "All figures",
        "Consistency",
        "Compare methods",
    ):
        do.follow(page, name)
        expect(page.locator("#pending")).to_have_count(0)
        yield name.lower().replace(" ", "-")
    do.follow(page, "TOPSIS")
    yield "working"
    do.follow(page, "Compare methods")
    do.follow(page, "Morbi")
    yield "alternative"
    do.follow(page, "Answers")
    yield "comparison"
    do.open_example(page, server, "Open answered ?: Supplier")
    do.follow(page, "Panel")
    expect(page.locator("#pending")).to_have_count(0)
    yield "panel"
    for name in ("Bayesian weights", "Tables for a paper", "Report"):
        do.follow(page, name)
        expect(page.locator("#pending")).to_have_count(0, timeout=30_000)
        yield name.lower().replace(" ", "-")


def _second_round(page, server):
    do.open_example(page, server, "Open answered ?: Clinic")
    yield "provisional"
    for name in ("What to ask next", "Why this order", "How sure", "Panel", "Rounds"):
        do.follow(page, name)
        expect(page.locator("#pending")).to_have_count(0)
        yield f"provisional-{name.lower().replace(' ', '-')}"
    do.follow(page, "Experts")
    link = do.links(page)[4]
    for name in ("Who answers what", "Rounds", "Who they are"):
        do.follow(page, name)
        yield name.lower().replace(" ", "-")
    do.follow(page, re.compile("Edit Which"))
    yield "own-question"
    do.follow(page, "Criteria")
    do.follow(page, "type them")
    yield "typed-weights"
    do.follow(page, "Experts")
    do.follow(page, "Architect")
    do.follow(page, "enter their answers")
    do.follow(page, "Start")
    yield "interview"
    page.goto(link)
    yield "round-2-welcome"
    do.follow(page, "Start")
    yield "round-2-part-1"
    do.press(page, "Continue")
    yield "round-2-part-2"
    page.goto(f"{link}review/")
    yield "round-2-review"


def _first_answers(page, server):
    do.open_example(page, server, "Open blank ?: Clinic")
    project = page.url
    page.goto(do.links(page)[0])
    yield "consent"
    page.get_by_label("I have read this").check()
    do.press(page, "Start")
    yield "about-you"
    do.press(page, "Continue")
    do.end_choice(page, 0, "Access").check()
    do.end_choice(page, 1, "Building").check()
    expect(page.locator(".question")).to_have_count(5)
    page.keyboard.type("62332")
    do.is_saved(page)
    page.goto(f"{project}results/")
    expect(page.locator("#pending")).to_have_count(0)
    yield "weights-only"


def _own_words(page, server):
    do.open_example(page, server, "Open answered ?: Warehouse")
    do.follow(page, "Settings")
    do.follow(page, "Words, scales and language")
    page.get_by_label("In five words, from equally").check()
    page.get_by_label("In seven words").check()
    expect(page.locator("#sample")).to_contain_text("Fairly")
    yield "wording"
    do.press(page, "Save wording")
    yield "new-answer-scale"
    do.press(page, "Convert the answers")
    do.follow(page, "Experts")
    link = do.links(page)[0]
    for name, part in (("comparison-in-words", "What matters"), ("ratings-in-words", "Score the")):
        page.goto(f"{link}review/")
        do.follow(page, re.compile(f"Change.*, {part}"))
        yield name


def _choosing(page, server):
    do.open_example(page, server, "Open answered ?: Sites on a budget")
    do.follow(page, "Choose")
    expect(page.locator("#pending")).to_have_count(0)
    yield "choose"
    do.follow(page, "Edit the facts")
    yield "facts"


def _evaluating_bids(page, server):
    do.open_example(page, server, "Open answered ?: Cleaning")
    yield "bids-results"
    do.follow(page, "Report")
    yield "evaluation-report"
    do.press(page, "Feedback letter")
    yield "letter"
    for name in ("Requirements", "Lock", "Moderation", "History", "Bids"):
        do.follow(page, name)
        yield f"bids-{name.lower()}"
    do.follow(page, "Edit Larch")
    do.follow(page, "Withdraw…")
    yield "withdraw"
    do.open_example(page, server, "Open blank ?: Cleaning")
    do.follow(page, "Evaluators")
    page.goto(do.links(page)[0])
    do.follow(page, "Start")
    yield "scores-with-reasons"


def _a_room(page, server):
    do.open_example(page, server, "Open blank ?: Supplier")
    do.follow(page, "Candidates")
    page.get_by_label("Add your own").fill("Noise: At night\nColour")
    do.press(page, "Add")
    do.follow(page, "Room")
    do.press(page, "Open the room")
    do.press(page, "Propose")
    yield "room"
    room, code = page.url, page.locator(".room-code").inner_text()
    screen = page.get_by_role("link", name="Show the screen").get_attribute("href")
    page.goto(f"{server.url}/r")
    page.get_by_label("The code on the screen").fill(code)
    yield "room-code"
    do.press(page, "Continue")
    page.get_by_label("Your name").fill("Guest")
    do.press(page, "Take part")
    page.get_by_role("textbox").first.fill("Distance")
    yield "proposing"
    do.press(page, "Continue")
    yield "waiting"
    phone = page.url
    page.goto(room)
    do.press(page, "Screen")
    page.goto(phone)
    page.get_by_label("Very relevant").first.check()
    do.is_saved(page)
    yield "relevance"
    page.goto(server.url + screen)
    do.press(page, "Reveal")
    yield "room-screen"
    page.goto(room)
    for name in ("Candidates", "Screening"):
        do.follow(page, name)
        yield name.lower()


def _changes(page, server):
    do.open_example(page, server, "Open answered ?: Warehouse")
    do.follow(page, "Experts")
    project, link = page.url, do.links(page)[0]
    page.goto(f"{link}review/")
    do.follow(page, re.compile("Change ?: Transport, Score"))
    do.box(page, "Aslali").fill("99")
    expect(page.get_by_text("Until it is put right")).to_be_visible()
    yield "refused-rating"
    do.box(page, "Aslali", "Max").fill("100")
    do.is_saved(page)
    page.goto(f"{link}review/")
    do.follow(page, re.compile("Change ?: Transport, Compare"))
    yield "figures-changed"
    page.goto(f"{link}importance/0/")
    do.answer(page, "Transport", "Setup cost", 9)
    do.is_saved(page)
    page.goto(project)
    do.press(page, "Leave out all who are inconsistent…")
    yield "leave-out-inconsistent"
    do.press(page, "Leave out only those comparisons")
    yield "undo-leaving-out"


def _project(page, server):
    do.follow(page, "Experts")
    page.get_by_label("Anyone with the open link").check()
    do.press(page, "Save")
    yield "experts"
    open_link = page.get_by_label(re.compile("^Open link")).input_value()
    do.follow(page, "Plant manager")
    yield "expert"
    do.follow(page, re.compile("Set references"))
    yield "references"
    do.follow(page, "Criteria")
    yield "criteria"
    do.follow(page, "Values of Lead time")
    yield "values"
    do.follow(page, "Criteria")
    do.follow(page, "Edit Durability")
    yield "criterion"
    do.press(page, "Remove…")
    do.await_forecasts(page)
    yield "confirm"
    for name in ("Alternatives", "History", "Sharing", "Settings", "Files"):
        do.follow(page, name)
        yield name.lower()
    for name, cells in (
        ("upload", b"Name,Durabilty,Flexibility\nSupplier A,3,11"),
        ("preview", b"Name,Unit price\nSupplier A,3"),
    ):
        do.follow(page, "Files")
        do.follow(page, "Upload or paste")
        do.upload(page, "table.csv", cells)
        yield name
    do.follow(page, "Settings")
    page.get_by_label("Highest score").fill("100")
    do.press(page, "Save settings")
    yield "new-scale"
    do.follow(page, "Snapshots")
    page.get_by_label("Name of the snapshot").fill("For the board")
    do.press(page, "Freeze")
    do.press(page, "Make a read-only link")
    yield "snapshots"
    page.goto(page.get_by_label(re.compile("^Read-only link")).input_value())
    expect(page.locator("#pending")).to_have_count(0)
    yield "shared"
    page.goto(open_link)
    yield "join"
    page.get_by_label("name").first.fill("Guest")
    do.press(page, "Take part")
    page.goto(open_link)
    yield "join-again"


def _uploads(page, server):
    page.goto(f"{server.url}/uploads/")
    yield "start-from-a-file"
    files = {"survey.xlsx": large_form.form_export(), "unknown.csv": b"Town,Rent\nMill,900\nQuay,700"}
    for name in ("solver-workbook.xlsx", "matrix-with-legend.xlsx", "five-words.csv"):
        files[name] = (SAMPLES / name).read_bytes()
    for name, data in files.items():
        page.goto(f"{server.url}/uploads/")
        do.upload(page, name, data)
        yield f"preview-{name.partition('.')[0]}"


def _questionnaire(page, server):
    do.open_example(page, server, "Open blank ?: Warehouse")
    link = do.links(page)[0]
    do.follow(page, "Results")
    yield "no-result"
    page.goto(link)
    yield "welcome"
    do.follow(page, "Start")
    do.end_choice(page, 0, "Labour and safety").check()
    do.end_choice(page, 1, "Setup cost").check()
    expect(page.locator(".question")).to_have_count(7)
    page.keyboard.type("6532265")
    do.is_saved(page)
    yield "part-1"
    do.press(page, re.compile("^Change"))
    page.goto(link)
    page.get_by_label("To save typing").fill("6")
    do.paste(page, do.box(page, "Aslali"), "83\n79\n88\n71\n181\n91\n86")
    do.is_saved(page)
    yield "part-2"
    page.goto(f"{link}review/")
    yield "review"
    do.open_example(page, server, "Open answered ?: Country")
    do.follow(page, "Settings")
    page.get_by_label("Experts see their own result").check()
    do.press(page, "Save settings")
    do.follow(page, "Experts")
    page.goto(do.links(page)[0])
    do.follow(page, re.compile("Change ?: Area, Compare"))
    yield "part-3"
    do.press(page, "Continue")
    do.press(page, "Send my answers")
    yield "thanks"
