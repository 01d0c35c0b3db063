import io
import re

from openpyxl import load_workbook
from playwright.sync_api import expect
from pytest import approx

from tests import large_form
from tests.browser import driving as do
from tests.browser.test_pages import faults
from tests.solver.files.test_samples import EXPECTED, SAMPLES


def start_from(page, server, name, data=None):
    page.goto(f"{server.url}/uploads/")
    do.upload(page, name, data or (SAMPLES / name).read_bytes())


def figures(page, title, names):
    """From the results page, and from the workbook."""
    do.open_figures(page)
    shown = {row[1]: float(row[2]) for row in do.table(page, title)}
    sheet = load_workbook(io.BytesIO(do.downloaded(page, "Download the workbook")))[title]
    return shown, {row[1]: row[2] for row in sheet.values if row[1] in names and isinstance(row[2], float | int)}


def assert_results(page, title, expected):
    shown, written = figures(page, title, expected)
    assert shown == approx(expected, abs=5.1e-5) and written == approx(expected, abs=1e-6)


def test_a_solver_workbook_goes_to_results_and_the_workbook(analyst, server):
    start_from(analyst, server, "solver-workbook.xlsx")
    expect(analyst.get_by_text("the stored weights agree")).to_be_visible()
    assert analyst.locator("td.as-ow bdi").all_inner_texts() == ["Parking", "7", "4", "1", "2"]
    do.press(analyst, "Confirm")
    assert_results(analyst, "Weights", EXPECTED["solver-workbook.xlsx"]["weights"])


def test_a_form_of_130_respondents_is_mended_and_goes_to_results_and_the_workbook(analyst, server):
    start_from(analyst, server, "survey.xlsx", large_form.form_export())
    expect(analyst.get_by_text("129 experts:")).to_be_visible()
    analyst.get_by_label("E58", exact=True).fill(str(large_form.MENDED))
    analyst.keyboard.press("Enter")
    expect(analyst.get_by_text("130 experts:")).to_be_visible()
    analyst.get_by_label("What column B holds").select_option("group")
    expect(analyst.get_by_text("Leave it out?")).to_have_count(0)
    do.press(analyst, "Confirm")
    do.follow(analyst, "Settings")
    analyst.get_by_text("How the weights are worked out", exact=True).click()
    analyst.get_by_label("Method", exact=True).select_option("crisp-linear")
    do.press(analyst, "Save settings")
    assert_results(analyst, "Weights", large_form.linear_weights(large_form.PANEL))


def test_a_decision_matrix_goes_to_results_and_the_workbook(analyst, server):
    start_from(analyst, server, "matrix-with-weights-and-type.csv")
    do.confirm_by_references(analyst)
    assert_results(analyst, "Ranking", EXPECTED["matrix-with-weights-and-type.csv"]["scores"])


def test_unnamed_criteria_are_named_by_keyboard_while_the_page_redraws(analyst, server):
    start_from(analyst, server, "form-export-unnamed-criteria.xlsx")
    held = []
    analyst.route("**/uploads/*/", lambda route: held.append(route), times=1)
    analyst.get_by_label("Criterion 1", exact=True).fill("Noise")
    analyst.keyboard.press("Tab")
    analyst.keyboard.type("Day")
    with analyst.expect_response("**/uploads/*/"):
        held[0].continue_()
    expect(analyst.get_by_text("What should “Criterion 2” be called?")).to_be_visible()
    expect(analyst.locator("#reading[aria-busy]")).to_have_count(0)
    expect(analyst.get_by_text("What should “Criterion 2” be called?")).to_be_visible()
    analyst.keyboard.type("light\n")
    expect(analyst.get_by_text("2 criteria: “Noise” and “Daylight”")).to_be_visible()
    do.confirm_by_references(analyst)
    assert_results(analyst, "Ranking", EXPECTED["form-export-of-ratings.xlsx"]["scores"])


UNKNOWN = b"a;b;c\n<b>Rent</b>;sama;lebih\nTax;lebih;sama"


def test_a_file_that_cannot_be_guessed_gets_in_by_keyboard(analyst, server):
    start_from(analyst, server, "odd.csv", UNKNOWN)
    expect(analyst.get_by_role("button", name="Confirm")).to_have_count(0)
    layout = analyst.get_by_label("Layout")
    layout.select_option("criterion-rows")
    for label, key in (("What column A holds", "C"), ("What column B holds", "B"), ("What column C holds", "O")):
        choose(analyst, label, key)
    choose(analyst, "sama", "1")
    choose(analyst, "lebih", "4")
    expect(analyst.get_by_text("<b>Rent</b> over Tax 4")).to_be_visible()
    assert faults(analyst) == []
    analyst.get_by_role("button", name="Confirm").focus()
    with analyst.expect_navigation():
        analyst.keyboard.press("Enter")
    expect(analyst.get_by_text("The file is brought in.")).to_be_visible()


def choose(page, label, key):
    control = page.get_by_label(label, exact=True)
    control.focus()
    with page.expect_response("**/uploads/*/"):
        page.keyboard.press(key)
    expect(page.locator("#reading[aria-busy]")).to_have_count(0)
    expect(control).to_be_focused()


def test_the_preview_works_without_scripts(device, server, signed_in):
    page = device(storage_state=signed_in, java_script_enabled=False)
    start_from(page, server, "sites.csv", b"Site,Rent\nMill,900\nQuay,700")
    do.press(page, re.compile("lower is better"))
    page.get_by_label("Rent", exact=True).fill("Price")
    do.press(page, "Apply")
    do.press(page, "Confirm")
    do.follow(page, "Results")
    assert [row[1] for row in do.table(page, "Ranking")] == ["Quay", "Mill"]
