"""A refined set as a file."""

from explorer.files.writing.tables import csv_bytes
from explorer.newton.result import Refinement
from explorer.objectives import Objectives
from explorer.problems.variables import Variables


def refined_csv(refinement: Refinement, objectives: Objectives) -> bytes:
    """A row a point: the objectives with their own signs, then the variables x1, x2, …"""
    from pandas import DataFrame

    X, F = refinement.X, objectives.flip(refinement.F)
    values = (refinement.variables or Variables.numbered(X.shape[1])).columns(X).values()
    table = DataFrame(dict(enumerate([*F.T, *values])))
    table.columns = [*objectives.labels, *(f"x{j + 1}" for j in range(X.shape[1]))]
    return csv_bytes(table)
