"""`pareto-explorer list`: the algorithms and problems."""

from itertools import groupby


def catalogue() -> None:
    """List the algorithms and problems."""
    from explorer.algorithms.catalogue import ALGORITHMS
    from explorer.problems.catalogue import SUITES

    print("Algorithms")
    for family, algorithms in groupby(ALGORITHMS.values(), lambda entry: entry.family):
        print(f"\n {family}")
        for algorithm in algorithms:
            print(f"  {algorithm.name:<20}{algorithm.description}")
            print(f"  {'':<20}--set {', '.join(each.name for each in algorithm.parameters)}")
    for suite, problems in SUITES.items():
        print(f"\nProblems: {suite}, with their numbers of objectives")
        for problem in problems:
            objectives, tags = "-".join(map(str, dict.fromkeys(problem.n_obj_range))), problem.tags
            print(f"  {problem.name:<20}{objectives:<6}{problem.description} [{', '.join(tags)}]")
