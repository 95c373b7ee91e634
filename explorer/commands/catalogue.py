"""`pareto-explorer list`: the algorithms and problems."""


def catalogue() -> None:
    """List the algorithms and problems."""
    from explorer.algorithms.catalogue import ALGORITHMS
    from explorer.problems.catalogue import SUITES

    print("Algorithms")
    for algorithm in ALGORITHMS.values():
        print(f"  {algorithm.name:<16}{algorithm.description}")
        print(f"  {'':<16}--set {', '.join(parameter.name for parameter in algorithm.parameters)}")
    for suite, problems in SUITES.items():
        print(f"\nProblems: {suite}, with their numbers of objectives")
        for problem in problems:
            objectives, tags = "-".join(map(str, dict.fromkeys(problem.n_obj_range))), problem.tags
            print(f"  {problem.name:<16}{objectives:<6}{problem.description} [{', '.join(tags)}]")
