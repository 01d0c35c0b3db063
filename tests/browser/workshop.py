"""A workshop with a screen and five phones, for its test and the screenshot script."""

import io
import re
from statistics import mean

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from solver.project.value import Answers
from tests import oracles
from tests.browser import driving as do

PROJECTOR = {"width": 1920, "height": 1080}
CRITERIA, OPTIONS = ("Cost", "Travel", "Daylight"), ("Mill", "Quay")
PROPOSALS = {"North": ["cost", "Travel"], "South": ["What it costs", "Colour"], "East": ["Daylight"], "West": []}
FOR_COST = Answers(
    CRITERIA, "Cost", "Daylight", {("Cost", "Daylight"): 4, ("Cost", "Travel"): 2, ("Travel", "Daylight"): 2}
)
FOR_LIGHT = Answers(
    CRITERIA, "Daylight", "Cost", {("Daylight", "Cost"): 4, ("Daylight", "Travel"): 2, ("Travel", "Cost"): 2}
)
FIRST_ROUND = {"North": FOR_COST, "South": FOR_COST, "East": FOR_COST, "West": FOR_LIGHT, "Late": FOR_LIGHT}
SECOND_ROUND = FIRST_ROUND | {"Late": FOR_COST}
SCORES = {"Cost": (8, 4), "Travel": (5, 7), "Daylight": (3, 9)}
NOTES = "Daylight divided the room."


def expected_weights(round_):
    own = [oracles.crisp_weights(answers) for answers in round_.values()]
    return {name: mean(weights[name] for weights in own) for name in CRITERIA}


def expected_ranking():
    worths = {
        leaf: {name: score / 10 for name, score in zip(OPTIONS, row, strict=True)} for leaf, row in SCORES.items()
    }
    totals = oracles.weighted_scores(expected_weights(SECOND_ROUND), worths)
    return [[name, f"{100 * totals[name]:.1f}"] for name in sorted(totals, key=totals.get, reverse=True)]


def heading(page):
    return page.get_by_role("heading", level=1)


class Workshop:
    """Each of its steps yields a name whenever there is something new to look at."""

    def __init__(self, server, device):
        self.server, self.device, self.phones = server, device, {}
        self.facilitator, self.screen = device(), device(PROJECTOR)

    def run(self):
        for step in (self.open, self.propose, self.screen_them, self.weigh, self.weigh_again, self.score, self.finish):
            yield from step()

    def move(self, button):
        do.follow(self.facilitator, "Room")
        do.press(self.facilitator, button)

    def shows(self, text):
        expect(self.screen.locator(".screen")).to_contain_text(text)

    def revealed(self):
        return [row.split() for row in self.screen.locator(".revealed").first.locator("li").all_text_contents()]

    def scan(self, name):
        self.screen.wait_for_function("() => [...document.images].every(image => image.complete)")
        picture = self.screen.get_by_role("img", name="QR code for joining").screenshot()
        (found,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(picture)))
        phone = self.phones[name] = self.device(do.PHONE)
        phone.goto(found.text)
        self.give_name(phone, name)

    def give_name(self, phone, name):
        phone.get_by_label("Your name").fill(name)
        do.press(phone, "Take part")

    def open(self):
        page = self.facilitator
        do.create_account(page, self.server.first_link)
        do.follow(page, "New project")
        page.get_by_label("Run a workshop").check()
        page.get_by_label("What is the question?").fill("Where should the new office be?")
        do.press(page, "Create project")
        yield "before"
        do.press(page, "Open the room")
        self.screen.goto(page.locator("code", has_text="/s/").inner_text())
        for name in ("North", "South", "East"):
            self.scan(name)
            self.shows(f"Joined: {len(self.phones)}")  # the screen is drawn again for each
        phone = self.phones["West"] = self.device(do.PHONE)
        phone.goto(f"http://{self.screen.locator('.address').inner_text()}")
        phone.get_by_label("The code on the screen").fill(self.screen.locator(".room-code").inner_text().lower())
        yield "code"
        do.press(phone, "Continue")
        self.give_name(phone, "West")
        self.shows("Joined: 4")
        yield "join"

    def propose(self):
        self.move("Propose")
        for name, texts in PROPOSALS.items():
            self.phones[name].get_by_label("What should the decision depend on? 1", exact=True).click()
            self.phones[name].keyboard.type("".join(f"{text}\n" for text in texts))
        for name in ("North", "South", "East"):
            do.press(self.phones[name], "Continue")
        self.shows("Finished: 3 of 4")
        slow = self.phones["West"]
        slow.get_by_label("Which options should be considered? 1", exact=True).click()
        slow.keyboard.type("Mill\nQuay\n")
        do.is_saved(slow)
        page = self.facilitator
        do.follow(page, re.compile("Sort the proposals"))
        yield "propose"
        for words in ("cost North", "What it costs"):
            page.get_by_role("checkbox", name=words).check()
        page.get_by_label("Wording for the merged one").fill("Cost")
        do.press(page, "Merge the ticked")
        do.press(page, "Show all as they are")

    def screen_them(self):
        slow, offline = self.phones["West"], self.phones["South"]
        slow.keyboard.type("A ")
        self.move("Screen")
        for letter in "barge on the canal":  # the stage moves on meanwhile
            slow.keyboard.type(letter, delay=150)
        expect(slow.get_by_text("The room has moved on")).to_be_visible()
        for phone in self.phones.values():
            expect(heading(phone)).to_have_text("How relevant is each of these?")
        offline.context.set_offline(True)
        for phone in self.phones.values():
            for candidate in (*CRITERIA, "Colour", *OPTIONS):
                word = "Not relevant" if candidate == "Colour" else "Very relevant"
                phone.get_by_role("group", name=candidate, exact=True).get_by_label(word).check()
        for name in ("North", "East"):
            do.press(self.phones[name], "Continue")
        self.shows("Finished: 2 of 4")
        yield "screen"
        self.move("Reveal")
        self.shows("Colour 0%")
        do.follow(self.facilitator, "Keep or drop")
        expect(self.facilitator.get_by_text("3 experts rated 6 candidates")).to_be_visible()
        yield "screen-revealed"
        do.press(self.facilitator, "Add the kept ones to the project")

    def weigh(self):
        self.server.kill()
        self.server.start()
        self.move("Weigh")
        self.phones["South"].context.set_offline(False)
        self.shows("Finished: 0 of 4")
        self.scan("Late")
        self.phones["East"].reload()
        for name, phone in self.phones.items():
            expect(heading(phone)).to_contain_text("matter")
            do.compare(phone, FIRST_ROUND[name])
            if name == "West":
                yield "weigh"
            do.press(phone, "Continue")
        self.shows("Finished: 5 of 5")
        self.move("Reveal")
        self.shows("Cost or Daylight? You are divided 3 to 2.")
        weights = expected_weights(FIRST_ROUND)
        assert dict(self.revealed()) == {name: f"{weights[name]:.0%}" for name in CRITERIA}
        expect(self.screen.locator("circle")).to_have_count(15)
        assert not re.search("North|Late|/q/", self.screen.content())
        yield "weigh-revealed"

    def weigh_again(self):
        self.move("Answer again")
        for name, phone in self.phones.items():
            expect(heading(phone)).to_contain_text("matter")
            if name == "Late":
                do.end_choice(phone, 1, "Travel").check()
                do.is_saved(phone)
            do.compare(phone, SECOND_ROUND[name])
            do.press(phone, "Continue")
        self.shows("Finished: 5 of 5")
        self.move("Reveal")
        self.shows(f"Cost {expected_weights(SECOND_ROUND)['Cost']:.0%} was {expected_weights(FIRST_ROUND)['Cost']:.0%}")
        yield "weigh-again"

    def score(self):
        self.move("Score")
        for name, phone in self.phones.items():
            for _ in SCORES:
                expect(heading(phone)).to_contain_text("How does each do on")
                scores = next(row for leaf, row in SCORES.items() if leaf in heading(phone).inner_text())
                for option, score in zip(OPTIONS, scores, strict=True):
                    phone.get_by_label(f"{option}: Score").fill(str(score))
                if name == "West" and scores == SCORES["Cost"]:
                    yield "score"
                do.press(phone, "Continue")
        self.shows("Finished: 5 of 5")

    def finish(self):
        page = self.facilitator
        self.move("Result")
        self.shows("The ranking")
        assert self.revealed() == expected_ranking()
        expect(heading(self.phones["West"])).to_have_text("Please look at the screen.")
        yield "result"
        page.get_by_label("Your notes").fill(NOTES)
        do.press(page, "Save the notes")
        do.press(page, "Close the room…")
        do.press(page, "Close the room")
        expect(heading(self.phones["West"])).to_contain_text("Your answers are sent")
        expect(heading(self.screen)).to_have_text("This link no longer works")
        yield "closed"
        do.follow(page, "The board paper")
        self.paper = do.downloaded(page, "Download for Word", "button")


def reachable(server):
    """Gives the server a name, as a room's would have. Browsers keep every name under .localhost on this computer."""
    server.environment["WEIGHPOINT_URL"] = f"http://room.localhost:{server.port}"
    return server.start()
