"""What the preview tells about a table before it is brought in."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from elicitation import models
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.builders import workbook
from tests.elicitation.helpers import form_fields, text, url, value

HEADER = ["Site", "Rent", "Way"]
SITES = [HEADER, ["Mill", "1.220 €", 2.5], ["Quay", "950 €", 1.125], ["Barn", "3.100 €", 12], ["Type", "min", "min"]]
FORM = "Name,Best,Worst,BO Price,BO Range,BO Noise,OW Price,OW Range,OW Noise\n"
FORM += "Buyer,Price,Noise,1,2,8,8,4,1\nPlanner,Price,Noise,1,,8,8,3,1\nDriver,Price,Noise,1,3,7,7,2,1"


def preview(owner, rows):
    return owner.post("/uploads/", {"file": SimpleUploadedFile("t.xlsx", workbook(Data=rows))}, follow=True)


def corrected(owner, shown, **by_flag):
    fields = form_fields(shown)
    for name in [name for name in fields if name.startswith("[")]:
        fields[name] = by_flag.get(json.loads(name)[0].replace("-", "_"), fields[name])
    return owner.post(shown.request["PATH_INFO"], fields)


def confirmed(owner, shown):
    owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
    return models.Project.objects.latest("pk")


def test_each_column_shows_its_least_its_greatest_and_its_first_values(owner):
    shown = text(preview(owner, SITES))
    assert "Rent lower is better, in € 950 3100 Mill 1220 Quay 950 Barn 3100" in shown
    assert "Way lower is better 1.125 12 Mill 2.5 Quay 1.125 Barn 12" in shown


def test_a_skipped_question_is_named_and_its_respondent_is_not_waited_for(owner):
    shown = owner.post("/uploads/", {"pasted": FORM}, follow=True)
    assert shown.context["outcome"].skipped == ["Planner skipped “Price” over “Range”."]
    assert "Planner skipped" in text(shown)
    results = text(owner.get(url("results", confirmed(owner, shown))))
    assert "Price weighs most" in results and "yet to finish" not in results


def test_an_expert_who_was_invited_before_their_form_came_is_still_waited_for(owner, stored):
    criteria = tuple(map(Criterion, ("Price", "Range", "Noise")))
    row = stored(Project(every_answer=True, criteria=criteria, experts=(Expert("Planner"),)))
    confirmed(owner, owner.post(url("project-upload", row), {"pasted": FORM}, follow=True))
    assert "1 of 3 experts has yet to finish" in text(owner.get(url("results", row)))


def test_a_skipped_rating_is_named_with_its_criterion(owner):
    form = "Name,Light [North],Light [South],Noise [North],Noise [South]\nBuyer,1,2,3,4\nPlanner,5,6,,8"
    assert "Planner skipped “North” on “Noise”." in text(owner.post("/uploads/", {"pasted": form}, follow=True))


def test_a_name_with_a_rare_character_is_brought_in(owner):
    shown = preview(owner, [HEADER, ["_xD840__xDC0B_", 1, 2], ["half _xD840_", 3, 4]])
    assert value(confirmed(owner, shown)).alternatives == (Alternative("\U0002000b"), Alternative("half \ufffd"))


def test_a_range_that_is_typed_is_read_and_a_wrong_one_changes_nothing(owner):
    shown = corrected(owner, preview(owner, SITES), range="A1:C3")
    assert "That change was not made" in text(corrected(owner, shown, range="A1 to B3"))
    project = value(confirmed(owner, shown))
    assert (project.alternative_names, project.criterion["Rent"].better) == (("Mill", "Quay"), "lower")


def test_a_table_far_down_its_sheet_is_shown_from_its_start(owner):
    shown = preview(owner, [*([f"Note {number}: read me"] for number in range(70)), [], *SITES])
    assert "Quay" in [cell.text for line in shown.context["preview"].grid.lines for cell in line.cells]


def test_the_three_questions_are_asked_only_where_no_layout_fits(owner):
    assert "What is each row?" not in text(preview(owner, SITES))
    shown = preview(owner, [["Mikä", "Mill", "Quay"], ["Light", 4, 7], ["Noise", 2, 9]])
    shown = corrected(owner, shown, each_row="criterion")
    assert "once all three are said" in text(shown)
    shown = corrected(owner, shown, each_column="alternative", each_number="rating")
    assert value(confirmed(owner, shown)).experts[0].ratings["Noise"]["Quay"] == (9, 9, 9)
