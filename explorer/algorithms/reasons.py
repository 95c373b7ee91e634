"""Why a candidate lived or died."""

from enum import IntEnum

FIRST_DROP = 64


class Reason(IntEnum):
    """Codes below FIRST_DROP keep a candidate. They are stored in run files: never renumber."""

    FRONT_FITS = 1
    EXTREME_POINT = 2
    WELL_SPREAD = 3
    NEAR_IDEAL = 4
    LEAST_VIOLATION = 5
    WON_ITS_NICHE = 6
    ADDS_HYPERVOLUME = 7
    HOLDS_A_SUBPROBLEM = 8
    KEPT_UNEXPLAINED = 9
    NEVER_THE_WORST = 10
    COPY_FILLS_A_PLACE = 11
    KEPT_BY_THE_RULE = 12

    DOMINATED = 64
    INFEASIBLE = 65
    DUPLICATE = 66
    CROWDED_OUT = 67
    FAR_FROM_IDEAL = 68
    LOST_ITS_NICHE = 69
    LEAST_HYPERVOLUME_CONTRIBUTION = 70
    REPLACED_IN_ITS_SUBPROBLEM = 71
    IMPROVED_NO_SUBPROBLEM = 72
    DROPPED_UNEXPLAINED = 73
    EPSILON_DOMINATED = 74
    OUTLIER = 75
    SET_ASIDE_AS_A_COPY = 76
    LEAST_CONVERGED = 77
    BESIDE_AN_EXTREME_POINT = 78
    DROPPED_BY_THE_RULE = 79

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")
