"""The Report page and the Copy button, in a browser."""

from dataclasses import replace

from playwright.sync_api import expect

from solver.project.value import Alternative
from tests.browser import driving as do
from tests.builders import flat_project
from tests.solver.report.papers import word_text

PASTE = """() => new Promise((resolve) => document.addEventListener("paste", ({ clipboardData: data }) =>
    resolve([data.getData("text/plain"), data.getData("text/html")])))"""


def test_from_a_result_to_a_board_paper_with_ones_own_text(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Warehouse")
    do.follow(analyst, "Report")
    preview = analyst.get_by_role("article", name="Preview")
    expect(preview).to_contain_text("Vapi leads")
    analyst.get_by_text("Write your own text").click()
    analyst.get_by_label("Recommendation (optional)").fill("Lease the site in Vapi.")
    do.press(analyst, "Research paper")
    expect(preview).to_contain_text("Departures from the published method")
    expect(preview).to_contain_text("Lease the site in Vapi.")
    do.press(analyst, "Board paper")
    analyst.get_by_text("Choose the sections").click()
    analyst.get_by_label("What mattered").uncheck()
    paper = word_text(do.downloaded(analyst, "Download for Word", "button"))
    assert "Lease the site in Vapi." in paper and "How sure the result is" in paper and "What mattered" not in paper


def test_printing_waits_for_the_paper_and_prints_nothing_else(analyst, server):
    analyst.add_init_script("window.print = () => (window.printed = document.body.innerText.includes('Vapi leads'))")
    do.open_example(analyst, server, "Open answered ?: Warehouse")
    do.follow(analyst, "Report")
    do.press(analyst, "Print")
    analyst.wait_for_function("() => window.printed")
    analyst.emulate_media(media="print")
    printed = analyst.locator("body").inner_text()
    assert printed.strip().startswith("Warehouse sites in Gujarat\n") and "Table 2" in printed
    assert "Download" not in printed and "Copy" not in printed


def test_a_table_is_copied_whole_and_names_stay_text(analyst, server):
    project = flat_project(60, 13)
    leaves = [replace(leaf, better="higher", values={"=1+1 <b>": (9, 9, 9)}) for leaf in project.criteria]
    for leaf in leaves:
        leaf.values.update({f"Option {number}": (number / 10,) * 3 for number in range(59)})
    names = tuple(map(Alternative, leaves[0].values))
    do.open_project(
        analyst, server, replace(project, criteria=tuple(leaves), alternatives=names, experts=(), every_answer=True)
    )
    do.follow(analyst, "Results")
    do.open_figures(analyst)
    analyst.locator("[data-section=priorities]").get_by_role("button", name="Copy the table").click()
    expect(analyst.get_by_role("button", name="Copied")).to_be_visible()
    analyst.evaluate(f"() => {{ window.pasted = ({PASTE})(); }}")
    analyst.keyboard.press("Control+V")
    plain, html = analyst.evaluate("() => window.pasted")
    rows = [line.split("\t") for line in plain.split("\n")]
    assert (len(rows), len(rows[0]), rows[1][0]) == (61, 15, "'=1+1 <b>")
    assert html.count("<tr>") == 61 and "<b>" not in html and "mso-number-format" in html
