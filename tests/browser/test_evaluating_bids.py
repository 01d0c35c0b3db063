"""Seven bids and three evaluators, from an empty project to the letters."""

import io
import re
import zipfile
from statistics import mean

from playwright.sync_api import expect

from solver.files.formats.document import read_document
from tests.browser import driving as do
from tests.solver.report.papers import word_tables, word_text
from tests.tenders import tender

PRICES = {"Amber": 300, "Basalt": 360, "Cobalt": 400, "Dune": 420, "Ember": 450, "Flint": 480, "Garnet": 600}
WEIGHTS = {"Price": 40, "Method": 35, "Staffing": 25}
SCORES = {
    "North": {"Method": [8, 6, 9, 7, 5, 8, 9], "Staffing": [8, 7, 7, 8, 6, 9, 9]},
    "South": {"Method": [9, 7, 3, 7, 6, 7, 8], "Staffing": [7, 7, 8, 7, 6, 8, 9]},
    "West": {"Method": [8, 7, 8, 8, 5, 7, 9], "Staffing": [8, 6, 8, 7, 7, 8, 8]},
}
AGREED_REASON = "The plan is thorough, and better than Basalt's, as North said."


def expected_ranking(out=(), agreed=None):
    running = [bid for bid in PRICES if bid not in out]
    totals = {}
    for bid in running:
        totals[bid] = WEIGHTS["Price"] * min(PRICES[other] for other in running) / PRICES[bid]
        for criterion in ("Method", "Staffing"):
            score = mean(given[criterion][list(PRICES).index(bid)] for given in SCORES.values())
            totals[bid] += WEIGHTS[criterion] * (agreed or {}).get((criterion, bid), score) / 10
    return [[bid, f"{totals[bid]:.1f}"] for bid in sorted(totals, key=totals.get, reverse=True)]


def shown_ranking(page):
    do.follow(page, "Results")
    return [row[1:3] for row in do.table(page, "Ranking")]


def set_the_terms(page, server):
    page.goto(server.url)
    do.follow(page, "New project")
    page.get_by_label("Evaluate bids").check()
    page.get_by_label("What is the question?").fill("Who shall keep the grounds?")
    page.get_by_label("Criteria", exact=True).fill("\n".join(WEIGHTS))
    do.press(page, "Create project")
    do.follow(page, "Edit Price")
    page.get_by_label("Measured: lower is better").check()
    do.press(page, "Save")
    do.follow(page, "Type the weights")
    for criterion, weight in WEIGHTS.items():
        page.get_by_label(criterion, exact=True).fill(str(weight))
    do.press(page, "Save the weights")
    do.follow(page, "Choose how Price is scored")
    page.get_by_label(re.compile("ratio")).check()
    do.press(page, re.compile("^Save"))
    do.follow(page, "Requirements")
    page.get_by_label("Add requirements").fill("Insurance: Cover of 5 million\nLicence")
    do.press(page, "Add")
    do.follow(page, "Check and lock the terms")
    do.press(page, "Lock")


def add_bids_and_evaluators(page):
    """Returns the evaluators' links."""
    do.follow(page, "Add the bids")
    page.get_by_label("Add bids").fill("\n".join(PRICES))
    do.press(page, "Add")
    do.follow(page, "Enter the missing values")
    page.get_by_label("Amber: Value").click()
    page.keyboard.type("".join(f"{price}\n" for price in PRICES.values()))
    do.is_saved(page)
    do.follow(page, "Evaluators")
    page.get_by_label("Add evaluators").fill("\n".join(SCORES))
    do.press(page, "Add")
    return do.links(page)


def score(page, link, evaluator):
    page.goto(link)
    do.follow(page, "Start")
    for criterion, scores in SCORES[evaluator].items():
        for bid, given in zip(PRICES, scores, strict=True):
            page.get_by_label(f"{bid}: Score").fill(str(given))
            page.get_by_label(f"{bid}: Your reason").fill(f"Private note on {criterion}")
        do.is_saved(page)
        do.press(page, "Continue")
    assert not any(str(price) in page.inner_text("main") for price in PRICES.values())
    do.press(page, "Send my answers")


def fail(page, bid, requirement, reason):
    do.follow(page, "Requirements")
    page.get_by_role("checkbox", name=f"{bid} Fails {requirement}").check()
    page.get_by_label(f"Why {bid} fails {requirement}").fill(reason)
    do.press(page, "Save the grid")


def withdraw(page, bid, reason):
    do.follow(page, "Bids")
    do.follow(page, f"Edit {bid}")
    do.follow(page, "Withdraw…")
    page.get_by_label("The reason").fill(reason)
    do.press(page, "Withdraw")


def agree(page, bid, given, reason):
    page.get_by_label(f"{bid}: Agreed score").fill(str(given))
    page.get_by_label(f"{bid}: The panel's reason").fill(reason)
    page.get_by_role("form", name=bid).get_by_role("button", name="Agree").click()


def test_from_an_empty_project_to_the_letters(analyst, device, server):
    set_the_terms(analyst, server)
    for evaluator, link in zip(SCORES, add_bids_and_evaluators(analyst), strict=True):
        score(device(do.PHONE if evaluator == "West" else do.DESKTOP), link, evaluator)
    assert shown_ranking(analyst) == expected_ranking() and expected_ranking()[0][0] == "Amber"

    fail(analyst, "Amber", "Insurance", "The cover has lapsed.")
    assert shown_ranking(analyst) == expected_ranking({"Amber"})

    withdraw(analyst, "Garnet", "The bidder pulled out.")
    assert shown_ranking(analyst) == [row for row in expected_ranking({"Amber"}) if row[0] != "Garnet"]
    expect(analyst.get_by_role("listitem")).to_contain_text(["The cover has lapsed.", "The bidder pulled out."])

    do.follow(analyst, "Moderation")
    expect(analyst.locator(".moderated h2").first).to_have_text("Cobalt")
    agree(analyst, "Cobalt", 9, AGREED_REASON)
    expect(analyst.get_by_role("form", name="Cobalt").get_by_role("status")).to_have_text("Saved")
    final = expected_ranking({"Amber", "Garnet"}, {("Method", "Cobalt"): 9})
    assert shown_ranking(analyst) == final and final[0][0] == "Cobalt"
    expect(analyst.get_by_text("Basalt would come first instead")).to_be_visible()

    do.follow(analyst, "Report")
    report = do.downloaded(analyst, "Download for Word", "button")
    assert [[row["Bid"], row["Score"]] for row in word_tables(report)["The result"]] == final
    assert AGREED_REASON in word_text(report)
    do.press(analyst, "Feedback letter")
    with zipfile.ZipFile(io.BytesIO(do.downloaded(analyst, "Download all the letters", "button"))) as archive:
        letters = dict(zip(PRICES, map(archive.read, archive.namelist()), strict=True))
    for bid, letter in letters.items():
        content = f"{word_text(letter)} {word_tables(letter)}"
        assert [name for name in (*PRICES, *SCORES, "Private note") if name in content] == [bid]
    for bid, total in final:
        assert list(word_tables(letters[bid])["Your scores"][-1].values())[-1] == total
    assert "The plan is thorough" in word_text(letters["Cobalt"])
    assert "The cover has lapsed." in word_text(letters["Amber"])


def open_tender(analyst, server):
    """Returns the first evaluator's link."""
    project = read_document(tender(kind="bids", written_reasons="optional")).project
    return do.open_project(analyst, server, project)[0]


def open_scores(page, link):
    page.goto(f"{link}review/")
    do.follow(page, re.compile("Change ?: Quality"))


def test_a_reason_typed_offline_is_saved_later_as_one_change(analyst, device, server):
    link, page = open_tender(analyst, server), device()
    open_scores(page, link)
    reason = page.get_by_label("A: Your reason")
    reason.press_sequentially("Thin")
    do.is_saved(page)
    page.context.set_offline(True)
    reason.press_sequentially(" on detail\nand late")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    page.context.set_offline(False)
    do.is_saved(page)
    page.reload()
    expect(reason).to_have_value("Thin on detail\nand late")
    do.follow(analyst, "History")
    expect(analyst.get_by_text("Thin")).to_have_count(1)


def test_an_agreement_that_cannot_be_sent_stays_and_says_so(analyst, server):
    open_tender(analyst, server)
    do.follow(analyst, "Moderation")
    analyst.context.set_offline(True)
    agree(analyst, "A", 6, "Sound")
    expect(analyst.get_by_text("This is not saved").first).to_be_visible()
    analyst.context.set_offline(False)
    analyst.get_by_role("form", name="A", exact=True).get_by_role("button", name="Agree").click()
    expect(analyst.get_by_role("form", name="A", exact=True).get_by_role("status")).to_have_text("Saved")
    analyst.reload()
    expect(analyst.get_by_label("A: The panel's reason")).to_have_value("Sound")
