import pytest

from solver.project.messages import counted, listed, message, paragraph, plural, quoted


@pytest.mark.parametrize(
    ("names", "expected"),
    [("", ""), ("A", "A"), ("AB", "A and B"), ("ABC", "A, B and C"), ("ABCDEFG", "A, B, C, D, E and 2 more")],
)
def test_a_list_has_no_comma_before_its_and(names, expected):
    assert listed(names) == expected


@pytest.mark.parametrize(("count", "expected"), [(0, "0 bids are"), (1, "1 bid is"), (1200, "1,200 bids are")])
def test_only_one_is_singular(count, expected):
    assert plural(count, "{count:,} bid is", "{count:,} bids are") == expected
    assert counted(count, "bid is", "bids are") == expected


def test_braces_in_a_name_stay_text():
    assert message("{name} leads.", name="{0} {name}") == "{0} {name} leads."
    assert quoted(["{0}", "{1}", "{x}"]) == "“{0}”, “{1}” and “{x}”"


def test_a_paragraph_leaves_out_empty_sentences():
    assert paragraph("", "One.", "", "Two.") == "One. Two."
