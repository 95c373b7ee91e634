"""The numbers behind an AGE decision, in words."""

import numpy as np

from explorer.algorithms.decision import Decision
from explorer.algorithms.wording import against_last_kept, number


def describe(decision: Decision, row: int) -> str:
    score, parts = decision.score[row], decision.parts
    if np.isinf(score) and not decision.survived[row]:
        return "It is an extreme point, but there were more of those than places."
    if np.isinf(score):
        return "It is an extreme point: those are picked first and anchor the normalisation."
    norm = number(parts["norm"][row])
    verdict = "for a score of {}{}.".format(*against_last_kept(decision, row))
    if decision.rank[row] > 0:
        return f"Beyond the first front only closeness counts: its Lp norm is {norm}, {verdict}"
    nearest, gap = parts["neighbour_1"][row], number(parts["distance_1"][row])
    if "chance" in parts:
        return (
            f"It came up in draw {decision.order[row] + 1}, with probability "
            f"{number(100 * parts['chance'][row])}%. The nearest point drawn before it, "
            f"#{nearest}, is {gap} away and its Lp norm is {norm}, {verdict}"
        )
    picked = decision.order[row] >= 0
    opening = f"It was pick {decision.order[row] + 1}. " if picked else ""
    kind = "earlier pick" if picked else "kept neighbour"
    if parts["neighbour_2"][row] < 0:
        near = f"Its only {kind}, #{nearest}, is {gap} away"
    else:
        second, second_gap = parts["neighbour_2"][row], number(parts["distance_2"][row])
        near = f"Its nearest {kind}s, #{nearest} and #{second}, are {gap} and {second_gap} away"
    return f"{opening}{near} and its Lp norm is {norm}, {verdict}"
