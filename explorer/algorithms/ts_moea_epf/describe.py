"""The numbers behind a TS-MOEA-EPF decision, in words."""

import numpy as np

from explorer.algorithms.decision import Decision
from explorer.algorithms.reasons import Reason
from explorer.algorithms.wording import against_rival, number

BY_DESIGN = dict.fromkeys(
    ("kept-dominated", "lost-best"), "It ranks by ε-dominance, and sets outliers aside."
)


def describe_stage_one(decision: Decision, row: int) -> str:
    reason, rival = decision.reason[row], decision.rival[row]
    if reason == Reason.COPY_FILLS_A_PLACE:
        return f"It repeats #{rival}, but there were too few distinct solutions to fill the places."
    if reason == Reason.SET_ASIDE_AS_A_COPY:
        return f"It repeats #{rival}, and copies come after every distinct solution."
    sentences = [_outlier(decision, row)]
    if reason == Reason.EPSILON_DOMINATED:
        sentences.append(_epsilon_dominance(decision, row))
    elif reason == Reason.EXTREME_POINT:
        sentences.append("It is an extreme point: those count as distance 0 and are picked first.")
    elif reason != Reason.OUTLIER:
        sentences += _penalised_distance(decision, row), _place_in_niche(decision, row)
    if decision.ids[row] in decision.model.get("archive", ()):
        sentences.append("It is in the archive that the gas learns from.")
    return " ".join(filter(None, sentences))


def _outlier(decision: Decision, row: int) -> str:
    remoteness = decision.parts["remoteness"][row] if "remoteness" in decision.parts else np.nan
    if np.isnan(remoteness):
        return ""
    return (
        f"Nothing dominates it, but it was moved back a front as an outlier: it is "
        f"{number(remoteness)} times as far from the ideal point as the first front on average."
    )


def _epsilon_dominance(decision: Decision, row: int) -> str:
    return (
        f"#{decision.rival[row]} ε-dominates it: it leads #{decision.rival[row]} only by amounts "
        f"too small to count, within cells at most {number(decision.model['cell_widths'].max())} "
        "wide."
    )


def _penalised_distance(decision: Decision, row: int) -> str:
    parts = decision.parts
    niche = parts["niche"][row]
    kind = "learned" if niche < len(decision.model.get("gas_ids", ())) else "uniform"
    return (
        f"It is {number(parts['norm'][row])} from the ideal point and "
        f"{number(np.degrees(parts['angle'][row]))}° off {kind} reference vector {niche + 1}, for "
        f"an angle-penalised distance of {against_rival(decision, row)[0]} (lower is better)."
    )


def _place_in_niche(decision: Decision, row: int) -> str:
    places = decision.parts["niche_rank"]
    standing = "That is the best in its niche"
    if places[row]:
        standing = (
            f"That is place {places[row] + 1} in its niche, where #{decision.rival[row]} leads "
            f"with {against_rival(decision, row)[1]}"
        )
    if decision.survived[row]:
        return f"{standing}."
    last = places[decision.order.argmax()]
    if places[row] > last:
        return f"{standing}; no niche got beyond place {last + 1}."
    return f"{standing}, but the places ran out: ties go to the lower first objective."


def describe_stage_two(decision: Decision, row: int) -> str:
    reason, rival, parts = decision.reason[row], decision.rival[row], decision.parts
    if reason == Reason.EXTREME_POINT:
        return (
            f"It is an extreme point, which no ordinary neighbour displaces. {_fit(decision, row)}"
        )
    if decision.survived[row]:
        return f"It was never the worst. {_fit(decision, row)}"
    when = f"At removal {decision.order[row] + 1}"
    if reason in (Reason.DOMINATED, Reason.EPSILON_DOMINATED):
        return f"{when} it was alone on the last front. {_epsilon_dominance(decision, row)}"
    if reason == Reason.LEAST_CONVERGED:
        return (
            f"{when} it was on the last front, behind #{rival}, and had the least convergence "
            f"there: {number(parts['convergence'][row])}, where a point on the surface has 0.0909."
        )
    pair = (
        f"{when} its projection and that of #{rival} were the closest pair, "
        f"{number(parts['distance_1'][row])} apart"
    )
    if reason == Reason.BESIDE_AN_EXTREME_POINT:
        return f"{pair}, and #{rival} was an extreme point."
    rivals = number(parts["rival_score"][row], decision.score[row])
    return f"{pair}. {_fit(decision, row)} That of #{rival} was {rivals}."


def _fit(decision: Decision, row: int) -> str:
    parts, second = decision.parts, decision.parts["neighbour_2"][row]
    tense = "is" if decision.survived[row] else "was"
    source = (
        f", from a gap of {number(parts['distance_2'][row])} to its second nearest, #{second}"
        if second >= 0
        else ""
    )
    return (
        f"Its fitness {tense} {number(decision.score[row], parts['rival_score'][row])}: "
        f"{number(parts['scaled_convergence'][row])} for convergence and "
        f"{number(parts['scaled_diversity'][row])} for diversity{source}."
    )
