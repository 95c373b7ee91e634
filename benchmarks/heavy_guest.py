"""One guest asks for the most that each page and upload permits, while another looks at a page.

The other's page is Geometry on the default run, at a new generation each time. Memory is that of
the server's own process; its workers have their own limit.
"""

import gzip
import itertools
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import psutil

import explorer
from benchmarks.classroom import wait_until_warm
from benchmarks.reading import as_text, sphere
from benchmarks.report import Report
from benchmarks.visitor import Visitor
from explorer.problems.formulas import problem_from_toml
from tests.server import serving

SECONDS = 8  # for which each request is watched; the next one then breaks it off
LARGEST = "algorithm=age-moea-ii&problem=dtlz2&n_obj=3&n_var=80&pop_size=2000&generations=50"
VIEWS = {
    "run": [""],
    "geometry": ["view=shape", "view=models", "view=history"],
    "distances": ["view=pairs", "view=matters"],
    "selection": ["view=steps", "view=checks", "view=what-if", "view=diff", "view=run"],
    "neural-gas": ["", "view=surface"],
    "newton": ["iterations=20"],
    "compare": ["rival=sms-emoa&third=moea/d"],
    "data": ["view=runs"],
}


def long_formulas() -> bytes:
    terms = "(" + " + ".join(f"sum(sin({k}*x1..x500)^2)" for k in range(1, 41)) + ") / 1e6"
    text = f"variables.'x1..x500' = [0, 1]\nobjectives = {{ a = 'x1', b = '1 - x1 + {terms}' }}"
    return explorer.run("nsga-ii", problem_from_toml(text), pop_size=30, generations=40).to_bytes()


def requests(guest: Visitor) -> Iterator[tuple[str, Callable[[], object]]]:
    visit = partial(guest.open, seconds=SECONDS)

    def upload(page: str, query: str, label: str, name: str, data: bytes, times: int = 1) -> None:
        for _ in range(times):
            guest.open(page, query)
            guest.upload(label, name, data, 3 * SECONDS)

    def refine_the_upload() -> None:
        card = next(
            found[1] for e in guest.elements if (found := re.search(r"(\w+)\.open", e.button.id))
        )
        visit("newton", f"saved={card}")

    def finish_the_run() -> None:
        guest.watch(guest.first_picture(LARGEST))

    yield "the largest run, played to its end", finish_the_run
    for page, views in VIEWS.items():
        for view in views:
            yield f"  {page} {view}", partial(visit, page, f"{LARGEST}&{view}")
    yield (
        "Newton on WFG9, 200 variables",
        partial(visit, "newton", "problem=wfg9&n_var=200&generations=9"),
    )
    runs = partial(upload, "data", "problem=zdt1&view=runs", "Upload a run")
    yield "a run of long formulas", partial(runs, "run.npz", long_formulas())
    yield "  Newton on it", refine_the_upload
    yield "five refused files of 95 MB", partial(runs, "no.npz", bytes(95 * 10**6), 5)
    front = partial(upload, "data", "view=fronts", "Upload a front")
    yield (
        "a small .gz of 49 MB",
        partial(front, "f.csv.gz", gzip.compress(b"1.5,2.5," * 12 * 500_000)),
    )
    yield "a front of 10 objectives, 9 MB", partial(front, "f.csv", as_text(sphere(50_000, 10)))
    yield (
        "a front of 500,000 rows",
        partial(front, "f.csv", as_text(sphere(500_000, 2).round(7))[:9_900_000]),
    )
    views = {
        "geometry": "shape",
        "distances": "pairs",
        "neural-gas": "surface",
        "selection": "steps",
    }
    for page, view in views.items():
        yield f"  {page} on it", partial(visit, page, f"source=upload&view={view}")
    study = f"algorithms = 'nsga-ii'\nn_obj = {[3] * 20_000}\nproblems = {['dtlz2'] * 3_000}"
    studies = partial(upload, "compare", "view=study&plan=file", "Open a study file")
    yield "a study of 60 million problems", partial(studies, "study.toml", study.encode())


def main() -> None:
    report, generations = Report("A heavy guest"), itertools.cycle(range(20, 200))
    with tempfile.TemporaryDirectory() as home, serving(Path(home), "--share") as server:
        wait_until_warm(server)
        heavy, other = (Visitor(server.links[0]) for _ in range(2))
        process = psutil.Process(server.process.pid)

        def look() -> float:
            start = time.monotonic()
            other.open("geometry", f"problem=dtlz2&generation={next(generations)}")
            return time.monotonic() - start

        other.watch(other.first_picture("problem=dtlz2"))
        report.note("the other's page, with the server idle", min(look() for _ in range(5)), " s")
        base = peak = process.memory_info().rss
        with ThreadPoolExecutor(2) as pool:

            def watch_memory(done: Callable[[], bool]) -> int:
                most = 0
                while not done() or not most:
                    most = max(most, process.memory_info().rss)
                    time.sleep(0.02)
                return most

            for what, request in requests(heavy):
                asked = pool.submit(request)
                memory, times = pool.submit(watch_memory, asked.done), [look()]
                while not asked.done():
                    time.sleep(0.3)
                    times.append(look())
                asked.result()
                peak = max(peak, memory.result())
                grown = f"{(memory.result() - base) / 1e6:+.0f} MB"
                report.at_most(f"{what} ({grown}): slowest answer", max(times), 1, " s")
                for message in set(heavy.faults):
                    print(f"{what.strip()}: {message[:120]}", file=sys.stderr)
                heavy.faults.clear()
        if other.faults:
            raise RuntimeError(other.faults[0])
        report.at_most("the server grew by", (peak - base) / 1e6, 300, " MB")
        heavy.leave()
        other.leave()
    report.finish()


if __name__ == "__main__":
    main()
