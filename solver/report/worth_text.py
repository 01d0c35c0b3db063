"""The rule of a measured criterion as a formula in words, and one value worked through it."""

from bisect import bisect_right

import numpy as np

from solver.method.worth import WorthLine, WorthRatio
from solver.project.fixed_scale import worth_rule
from solver.project.messages import message
from solver.project.names import plain_number
from solver.project.value import RATIO, Criterion, CriterionKind, Project


def formula_in_words(leaf: Criterion) -> str:
    """Says how a value becomes a worth, without giving any value."""
    if leaf.worth != RATIO:
        return "The worth is read off a line that runs straight from point to point, and stays level past its ends."
    if leaf.kind is CriterionKind.LOWER:
        return "The worth is the lowest value that is still in the running, divided by the value."
    return "The worth is the value, divided by the highest value that is still in the running."


def worked_figure(project: Project, leaf: Criterion) -> str:
    """Works out the worth of the middle value that is in the running. It is empty while there is none."""
    likely = {name: value[1] for name, value in leaf.values.items() if name not in project.out_names}
    if not likely:
        return ""
    name = sorted(sorted(likely), key=likely.__getitem__)[len(likely) // 2]
    rule, value = worth_rule(project, leaf), likely[name]
    working = _ratio(rule, value) if isinstance(rule, WorthRatio) else _on_the_line(rule, value)
    worth = float(rule.worth_of(np.array([value]))[0])
    template = "For example, {name} has the value {value}, so its worth is {working} = {worth:.4f}."
    if not working:
        template = "For example, {name} has the value {value}, where the line is level, so its worth is {worth:.4f}."
    return message(template, name=name, value=plain_number(value), working=working, worth=worth)


def _ratio(rule: WorthRatio, value: float) -> str:
    above, below = (rule.best, value) if rule.lower_is_better else (value, rule.best)
    return f"{plain_number(above)} ÷ {plain_number(below)}"


def _on_the_line(line: WorthLine, value: float) -> str:
    """The arithmetic for a value between two points; empty where the line is level."""
    if len(line.points) < 2 or not line.values[0] <= value <= line.values[-1]:
        return ""
    place = min(bisect_right(line.values, value), len(line.points) - 1)
    left, right = line.points[place - 1], line.points[place]
    if left.worth == right.worth:
        return ""
    sign = "+" if right.worth > left.worth else "−"
    rise = plain_number(round(abs(right.worth - left.worth), 12))
    share = f"({plain_number(value)} − {_term(left.value)}) ÷ ({plain_number(right.value)} − {_term(left.value)})"
    return f"{plain_number(left.worth)} {sign} {rise} × {share}"


def _term(number: float) -> str:
    return f"({plain_number(number)})" if number < 0 else plain_number(number)
