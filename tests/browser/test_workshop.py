"""A screen and five phones, from a blank project to the board paper."""

import pytest
from playwright.sync_api import expect

from tests.browser import driving as do
from tests.browser.workshop import NOTES, Workshop, expected_ranking, reachable
from tests.servers import Server
from tests.solver.report.papers import word_tables, word_text


@pytest.mark.slow
def test_from_a_blank_project_to_the_board_paper(device, tmp_path):
    with Server(tmp_path) as server:
        workshop = Workshop(reachable(server), device)
        for stage in workshop.run():
            assert workshop.screen.evaluate("document.documentElement.scrollHeight <= innerHeight"), stage
        do.follow(workshop.facilitator, "Candidates")
        expect(workshop.facilitator.get_by_text("A barge on the canal")).to_be_visible()
    text = word_text(workshop.paper)
    assert NOTES in text and "4 experts rated 6 candidates" in text
    ranking = next(rows for rows in word_tables(workshop.paper).values() if "Score" in rows[0])
    assert [[row["Alternative"], row["Score"]] for row in ranking] == expected_ranking()
