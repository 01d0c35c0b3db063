"""Plain, slow calculations written from the paper's formulas. They share no code with the product."""

import json
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import brentq, linprog
from scipy.stats import norm

PUBLISHED = json.loads((Path(__file__).parent / "data" / "published.json").read_text())
TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def triangle(answer, fuzzy=True):
    return (answer - 1, answer, answer + 1) if fuzzy and 1 < answer < 9 else (answer,) * 3


def graded(number):
    return (number[0] + 4 * number[1] + number[2]) / 6


class FullGrid:
    """Every constraint of the model at every level. The unknowns are l, m, u of each item, then η."""

    def __init__(self, bo, ow, best, worst, levels, fuzzy=True, equal_ties=True, scale=None):
        self.size = size = 3 * len(bo) + 1
        unit = np.eye(size)
        pairs = [(best, j, bo[j]) for j in range(len(bo)) if j != best]
        pairs += [(j, worst, ow[j]) for j in range(len(bo)) if j != worst]
        tops, bottoms, answers = [], [], []
        for alpha in np.linspace(0, 1, levels):
            for i, j, answer in pairs:
                for near, far in ((0, 2), (2, 0)):
                    tops.append((1 - alpha) * unit[3 * i + near] + alpha * unit[3 * i + 1])
                    bottoms.append((1 - alpha) * unit[3 * j + far] + alpha * unit[3 * j + 1])
                    value = scale[answer - 1] if scale else triangle(answer, fuzzy)
                    answers.append([(1 - alpha) * value[near] + alpha * value[1]])
        self.bottoms = np.array(bottoms)
        self.residuals = np.array(tops) - np.array(answers) * self.bottoms
        self.ordered = [unit[3 * i + c] - unit[3 * i + c + 1] for i in range(len(bo)) for c in (0, 1)]
        self.crisp = [graded(unit[3 * i : 3 * i + 3]) for i in range(len(bo))]
        self.held = [
            unit[3 * j + c] - unit[3 * end + c]
            for end in (best, worst)
            for j in range(len(bo))
            for c in range(3)
            if equal_ties and (bo[j], ow[j]) == (bo[end], ow[end])
        ]
        self.eta = unit[-1]

    def minimum(self, costs=None, epsilon=0.0, eta=(-1, None)):
        slack = epsilon * self.bottoms + self.eta
        rows = np.vstack([self.residuals - slack, -self.residuals - slack, self.ordered])
        equal, sides = [sum(self.crisp), *self.held], [1] + [0] * len(self.held)
        bounds = [(0, None)] * (self.size - 1) + [eta]
        found = linprog(
            self.eta if costs is None else costs, rows, np.zeros(len(rows)), equal, sides, bounds, options=TIGHT
        )
        assert found.success, found.message
        return found

    def weights(self):
        return self.minimum().x[:-1].reshape(-1, 3)

    def largest_residual(self, fuzzy_weights):
        return np.abs(self.residuals @ [*np.ravel(fuzzy_weights), 0]).max()


def consistency_ratio(bo, ow, extreme, fuzzy=True):
    if extreme == 1:
        return 0
    top = np.array(triangle(extreme, fuzzy))
    products = (np.multiply(triangle(b, fuzzy), triangle(w, fuzzy)) for b, w in zip(bo, ow, strict=True))
    return max(abs(graded(product - top) / graded(top * top - top)) for product in products)


def table_threshold(extreme, items):
    return PUBLISHED["thresholds"][str(max(3, extreme))][str(min(9, max(3, items)))]


def best_references(values, count):
    """Tries every set, in exact fractions."""
    points = sorted({Fraction(repr(value)) for value in values})
    sets = [(0, *inner, len(points) - 1) for inner in combinations(range(1, len(points) - 1), count - 2)]
    if len(points) <= count:
        sets = [tuple(range(len(points)))]
    spaced = [s for s in sets if all(s[at + 2] - s[at] > 2 for at in range(len(s) - 2))]

    def merit(chosen):
        gaps = [points[right] - points[left] for left, right in pairwise(chosen)]
        return -min(gaps, default=0), sum(gap * gap for gap in gaps), chosen

    best = min(spaced or sets, key=merit)
    return [float(points[at]) for at in best], float(-merit(best)[0])


def crisp_weights(answers):
    """By name, from a finished comparison."""
    items, best, worst = answers.items, answers.best, answers.worst
    bo = [1 if item == best else answers.pairs[best, item] for item in items]
    ow = [1 if item == worst else answers.pairs[item, worst] for item in items]
    fuzzy = FullGrid(bo, ow, items.index(best), items.index(worst), 129).weights()
    return dict(zip(items, map(graded, fuzzy), strict=True))


def own_priorities(likely, answers, divisor):
    """One expert's on one criterion: compared directly (no `likely`), on their line, or on a straight one."""
    if answers is None:
        low, high = min(likely.values()), max(likely.values())
        return {name: (1 + 8 * (value - low) / (high - low)) / (5 * divisor) for name, value in likely.items()}
    compared = {name: weight * len(answers.items) / divisor for name, weight in crisp_weights(answers).items()}
    if likely is None:
        return compared
    line = sorted((likely[name], priority) for name, priority in compared.items())
    return {name: np.interp(value, *zip(*line, strict=True)) for name, value in likely.items()}


def panel_with_gaps(weighings, scorings, divisor):
    """Weights and scores of equal experts. `scorings` has, by criterion, each expert's (likely, comparison)."""
    own_weights = [crisp_weights(answers) for answers in weighings]
    weights = {name: np.mean([own[name] for own in own_weights]) for name in own_weights[0]}
    cells = {}
    for criterion in weights:
        given = [own_priorities(likely, answers, divisor) for likely, answers in scorings.get(criterion, [])]
        names = {name for own in given for name in own}
        cells[criterion] = {name: np.mean([own[name] for own in given if name in own]) for name in names}
    scores = dict.fromkeys({name for column in cells.values() for name in column}, 0)
    for criterion, column in cells.items():
        filler = np.mean(list(column.values())) if column else 1 / divisor
        for name in scores:
            scores[name] += weights[criterion] * column.get(name, filler)
    return weights, scores


def pooled_after_changes(forms, today):
    """The weights of today's items. `forms` has each expert's (weight, last complete comparison)."""
    own = []
    for _, answers in forms:
        weights = {name: weight for name, weight in crisp_weights(answers).items() if name in today}
        own.append({name: weight / sum(weights.values()) for name, weight in weights.items()})
    whole = [(share, weights) for (share, _), weights in zip(forms, own, strict=True) if len(weights) == len(today)]
    stand_in = dict.fromkeys(today, 1 / len(today))
    if whole:
        total = sum(share for share, _ in whole)
        stand_in = {name: sum(share * weights[name] for share, weights in whole) / total for name in today}
    rows = []
    for weights in own:
        left = 1 - sum(stand_in[name] for name in today if name not in weights)
        rows.append([weights[name] * left if name in weights else stand_in[name] for name in today])
    return np.average(rows, axis=0, weights=[share for share, _ in forms]).tolist()


def still_in_the_running(scores, open_weights, shortlist, divisor):
    """One step of the short questionnaire's rule."""
    sigma = 0.55 / divisor * np.linalg.norm(open_weights)
    means = np.array(list(scores.values()))
    theta = brentq(lambda theta: norm.cdf((means - theta) / sigma).sum() - shortlist, -50, 50, xtol=1e-14)
    remaining, given_up = sorted(scores, key=lambda name: (round(scores[name], 9), name)), 0
    while len(remaining) > shortlist + 2:
        given_up += norm.cdf((scores[remaining[0]] - theta) / sigma)
        if given_up > 0.01 * shortlist:
            break
        remaining.pop(0)
    return set(remaining)


def on_a_line(points, value):
    """The worth of a value on straight segments through [value, worth] points, level past the ends."""
    if value <= points[0][0]:
        return points[0][1]
    for (left, left_worth), (right, right_worth) in pairwise(points):
        if value <= right:
            return left_worth + (right_worth - left_worth) * (value - left) / (right - left)
    return points[-1][1]


def weighted_scores(weights, worths):
    """Scores from weights by criterion, and worths by criterion and then by alternative."""
    alternatives = next(iter(worths.values()))
    return {name: sum(weight * worths[leaf][name] for leaf, weight in weights.items()) for name in alternatives}
