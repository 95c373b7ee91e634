"""A population of DEAP as a sheet. An individual is a list of genes that carries its fitness."""

from typing import Any

import numpy as np

from explorer.files.columns.fields import columns_of
from explorer.files.sheet import Sheet


def is_population(source: Any) -> bool:
    """Also a ParetoFront or a HallOfFame, which are no lists."""
    try:
        return hasattr(source[0].fitness, "weights")
    except (AttributeError, LookupError, TypeError):
        return False


def population_sheet(population: Any) -> Sheet:
    """A positive weight maximises. Genes are the variables, if all are numbers and as many."""
    weights = population[0].fitness.weights
    F = [individual.fitness.values or [np.nan] * len(weights) for individual in population]
    pairs = zip(columns_of("f", np.array(F, dtype=float)), weights, strict=True)
    objectives = [column._replace(maximised=bool(weight > 0)) for column, weight in pairs]
    try:
        X = np.array([list(individual) for individual in population], dtype=float)
    except (TypeError, ValueError):
        return Sheet.of_columns(objectives)
    return Sheet.of_columns([*objectives, *(columns_of("x", X) if X.ndim == 2 else ())])
