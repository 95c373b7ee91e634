"""Tiny tasks whose only purpose is to have the kernels compiled and the libraries loaded.

The server names them before it has imported anything heavy, so they import only when called.
"""

from collections.abc import Iterable, Iterator


def precompile_algorithms(algorithms: Iterable[str], generations: int = 12) -> Iterator[str]:
    """Twelve generations reach the last stage of the papers' methods."""
    from explorer.runs.engine import run

    for name in algorithms:
        run(name, "dtlz2", pop_size=12, generations=generations, engine="native")
        yield name


def precompile_analyses() -> Iterator[str]:
    """What the pages compute from a run. Only the worker that gets this task needs the imports."""
    from explorer.algorithms.age.chances import chances_before_each_draw
    from explorer.analysis.gas_history import gas_of
    from explorer.geometry.comparison import DistanceTables, FrontMeasures
    from explorer.geometry.lp.geodesic import geodesic_distance
    from explorer.geometry.lp.sandbox import sandbox_front
    from explorer.indicators import igd
    from explorer.runs.engine import run
    from explorer.runs.refinement import refine

    DistanceTables(FrontMeasures.on_lp(sandbox_front(2.0, 3, 6), 2.0)).subset("geodesic", 4)
    geodesic_distance([0, 1], [1, 0], 2.0, exact=True)
    yield "distances"
    record = run("age-moea++", "dtlz2", pop_size=12, generations=12)
    chances_before_each_draw(record.last.pool, record.last.decision)
    gas_of(record).at(1)
    igd(record.F, record.F)
    run(lambda F, n: range(n), "dtlz2", pop_size=12, generations=3).check()
    refine(record)
    yield "refinement"
