import pytest

from solver.errors import InputError
from solver.files.merging.draft import UploadChoices
from solver.files.reading import read_file
from solver.project.value import Alternative, Criterion, Project
from tests.builders import workbook

SITES = Project(
    criteria=(Criterion("Access"),), alternatives=(Alternative("North", facts={"Area": 3}), Alternative("South"))
)


def facts(text):
    project = read_file(text.encode(), "facts.csv", SITES, UploadChoices("facts")).project
    return [entry.facts for entry in project.alternatives]


@pytest.mark.parametrize(
    "text",
    [
        "Site,Cost,Zone\nNorth,1200.5,3A\nSouth,95,007",
        "No.;Zone;Name;Cost\n1;007;south ;95\n2;3A;NORTH;1.200,5\n",
        "Site,Cost,Zone\n,EUR,\nNorth,1200.5,3A\nSouth,95,007",
        "Site,Cost,Zone\nUnit,EUR,code\nNorth,1200.5,3A\nSouth,95,007",
        "Costs for the board\n\n\tCost\tZone\nNorth\t€1,200.50\t3A\nSouth\t€95\t007\nTotal\t€1,295.50\t",
    ],
)
def test_facts_as_people_keep_them(text):
    assert facts(text) == [{"Area": 3, "Cost": 1200.5, "Zone": "3A"}, {"Cost": 95, "Zone": "007"}]


def test_a_blank_erases_nothing_and_a_fact_keeps_its_spelling():
    assert facts("Name,area\nNorth,-\nSouth,4") == [{"Area": 3}, {"Area": 4}]


def test_a_sheet_named_facts_needs_no_word_from_the_analyst():
    data = workbook(Facts=[["Site", "Cost"], ["North", 1], ["South", 2]])
    assert read_file(data, "sites.xlsx", SITES).project.alternatives[1].facts == {"Cost": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,Cost\nNorth,1\nSuoth,2", "Cell A3: “Suoth” is not one of the alternatives"),
        ("Name,Cost\nNroth,1\nSouth,2", "Cell A2: “Nroth” is not one of the alternatives"),
        ("Name,Cost\nNorth,1\nnorth,2", "Cell A3: “North” is repeated from row 2"),
        ("Name,Cost,cost\nNorth,1,2", "Cell C1: there are two columns “cost”"),
        ("Name;Cost\nNorth;1,200", "Cell B2: “1,200” could be a decimal or thousands"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        facts(text)


def test_a_word_among_numbers_is_pointed_out():
    sites = Project(alternatives=tuple(map(Alternative, "ABC")))
    reading = read_file(b"Name,Cost\nA,1\nB,about 2\nC,3", "facts.csv", sites, UploadChoices("facts"))
    assert "“Cost” holds mostly numbers, but “about 2” is read as a label, which has no total." in reading.notes
