"""One sentence for each term that the analyst's pages use, and marking a term so that it shows its sentence."""

import re
from collections.abc import Iterable

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe

MEANINGS = {
    "score": "A score adds up how good an alternative is on every criterion, each counted by its weight.",
    "weight": "A weight is a criterion's share of the decision, and all of them add up to 100%.",
    "local weight": "A local weight is a criterion's share within its own group.",
    "global weight": "A global weight is a criterion's share of the whole decision.",
    "priority": "A priority says how good an alternative is on one criterion, as the comparisons imply.",
    "worth": "A worth says how good a rating or a value is, from 0 for no good to 1 for as good as it gets.",
    "line of worth": "A line of worth says how good each measured value is, from 0 to 1.",
    "fixed scale": "On a fixed scale, each rating counts as it stands, and a score is weights times ratings.",
    "references": "References are the few alternatives that an expert compares, to show what their ratings mean.",
    "shortlist": "The shortlist is the first few alternatives of the ranking, and Settings says how many.",
    "pass mark": "Anything that scores worse than a criterion's pass mark is out of the running.",
    "agreed": "An agreed score is the one that the panel settled on together, and it counts in place of their mean.",
    "draws": "In each of thousands of draws, every answer is varied a little and the ranking is worked out again.",
    "first": "This is how often it comes first when every answer is varied a little, thousands of times.",
    "on the shortlist": "This is how often it is on the shortlist when every answer is varied a little.",
    "known": "This is the share of the weight on which the alternative has a rating or a value.",
    "provisional": "A provisional result uses the answers that are in, and can change as more arrive.",
    "consistency": "Answers are consistent if they fit together, as when A is twice B, B twice C, and A four times C.",
    "consistency ratio": "The consistency ratio is 0 when answers fit together exactly, and grows as they disagree.",
    "threshold": "The threshold is the largest consistency ratio that is usually accepted for such a comparison.",
    "error": "The error is the most by which the weights miss any one answer.",
    "opv": "OPV, the ordinal preference violation, is 0% when the order of the weights follows every answer.",
    "grid error": "The grid error is the small extra miss that comes from checking a limited number of α levels.",
    "α levels": "α levels are the points at which the vagueness of each answer is checked; more are more exact.",
    "fuzzy": "A fuzzy figure has a low, a middle and a high value, because answers in words are not exact.",
    "likely": "Likely is the best estimate of a rating, and Min and Max say how far off it could be.",
    "kendall's w": "Kendall's W measures how far the experts agree on an order, from 0 for not at all to 1 for fully.",
    "measured": "A measured criterion has figures, such as a rent, in place of anybody's scores.",
    "compared directly": "On this criterion nobody gives scores, and the alternatives are compared with each other.",
    "part i": "Part I of the questionnaire weighs the criteria.",
    "part ii": "Part II of the questionnaire scores each alternative on each criterion.",
    "part iii": "Part III of the questionnaire compares a few alternatives, to learn what an expert's scores mean.",
    "fuzzy-linear": "This is the paper's method, which allows for vague answers and gives one set of weights.",
    "crisp-linear": "This is the usual Best-Worst Method, which takes each answer as exact.",
    "fuzzy-ratio": "This method allows for vague answers, and matches the ratios of the weights to them.",
    "crisp-ratio": "This is the first Best-Worst Method, which matches the ratios of the weights to exact answers.",
    "bayesian": "A Bayesian weight is estimated from all experts' comparisons at once, and comes with an interval.",
    "credal ranking": "The credal ranking gives the probability that each criterion truly outweighs each other.",
    "r-hat": "R-hat is near 1 when the sampler's separate runs agree, so that its figures can be trusted.",
    "effective draws": "This is how many independent draws the sampler's draws are worth, and more are more exact.",
    "spearman": "Spearman's coefficient is 1 for the same ranking, 0 for an unrelated one, and −1 for the reverse.",
    "ws": "WS is 1 for the same ranking, and falls most when the two differ near the top.",
    "saw": "SAW, simple additive weighting, adds up each value as a share of the best one, counted by its weight.",
    "waspas": "WASPAS takes the mean of a weighted sum and a weighted product.",
    "topsis": "TOPSIS prefers what is near the best on every criterion, and far from the worst.",
    "vikor": "VIKOR looks for a compromise: little shortfall in all, and no large one on any criterion.",
    "edas": "EDAS prefers what lies far above the mean on each criterion, and little below it.",
    "marcos": "MARCOS sets each weighted sum against those of the best and the worst that are possible.",
    "cocoso": "CoCoSo combines a weighted sum and a sum of powers in three ways.",
    "fuzzy topsis": "Fuzzy TOPSIS is TOPSIS on the ranges of the ratings and the weights.",
    "short questionnaire": "The short questionnaire stops asking about alternatives that can hardly reach the top.",
    "lp": "An LP or MILP file holds the optimisation model as text, so that another program can check the result.",
}
# Other ways in which a table's heading or a sentence has a term.
SAME_AS = {
    "cr": "consistency ratio",
    "error η": "error",
    "error ε": "error",
    "consistency check": "consistency",
    "priorities": "priority",
    "worths": "worth",
    "reference": "references",
    "middle": "fuzzy",
    "w on criteria": "kendall's w",
    "w on alternatives": "kendall's w",
    "milp": "lp",
}
# The terms that are marked within sentences. The others are everyday words there.
IN_SENTENCES = (
    "line of worth",
    "consistency ratio",
    "consistency check",
    "short questionnaire",
    "Kendall's W",
    "credal ranking",
    "α levels",
    "shortlist",
    "draws",
    "provisional",
    "threshold",
    "priority",
    "priorities",
    "references",
    "fuzzy",
    "OPV",
    "Part I",
    "Part II",
    "Part III",
    "LP",
)


def meaning_of(term: str) -> str | None:
    key = term.lower()
    return MEANINGS.get(SAME_AS.get(key, key))


def as_term(text: str, term: str = "") -> SafeString:
    """A button that shows the meaning of `term`, or of its own text. Without scripts it shows on hovering.

    It is a span, as a real button could be parted from its brackets at the end of a line.
    """
    meaning = meaning_of(term or text)
    if meaning is None:
        raise KeyError(term or text)
    return format_html('<span role="button" tabindex="0" class="term" title="{}">{}</span>', meaning, text)


class TermMarker:
    """Marks the terms on one page: in any heading of a table, and in the first sentence that has each."""

    def __init__(self, own_names: Iterable[str]) -> None:
        self._own_names = {name.lower() for name in own_names}
        # A word that is part of someone's own name for something may well mean that thing.
        own_text = "\n".join(self._own_names)
        self._unmarked = [term for term in IN_SENTENCES if not re.search(_as_a_word(term.lower()), own_text)]

    def in_heading(self, title: str) -> SafeString:
        if title.lower() in self._own_names or meaning_of(title) is None:
            return format_html("<bdi>{}</bdi>", title)
        return as_term(title)

    def in_sentence(self, text: str) -> SafeString:
        if not self._unmarked:
            return conditional_escape(text)
        pieces = re.split(f"({'|'.join(map(_as_a_word, self._unmarked))})", text)
        return mark_safe("".join(map(self._piece, pieces)))

    def _piece(self, text: str) -> str:
        if text not in self._unmarked:
            return conditional_escape(text)
        self._unmarked.remove(text)
        return as_term(text)


def _as_a_word(term: str) -> str:
    return rf"(?<![\w-]){re.escape(term)}(?![\w-])"
