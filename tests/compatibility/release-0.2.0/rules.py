import numpy as np
from moocore import pareto_rank
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from scipy.spatial.distance import cdist

import explorer


def roomy(F, n):
    room = np.sort(cdist(F, F))[:, 1:3].sum(axis=1)
    return explorer.Kept(np.lexsort((-room, pareto_rank(F)))[:n], score=room)


def lottery(F, n, dice):
    return np.lexsort((dice.random(len(F)), pareto_rank(F)))[:n]


class Crowding(RankAndCrowding):
    pass


def spea2():
    return SPEA2(pop_size=8)
