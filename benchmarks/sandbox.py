"""Dragging a point of thirty in the Sandbox: alone, and as one of thirty guests on loopback."""

import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks.classroom import VISITORS, wait_until_idle
from benchmarks.report import Report
from benchmarks.visitor import Visitor
from tests.server import serving

POINTS, MOVES, AT_ONCE = 30, 40, 20
EVERY_LAYER = "fronts,why,hv,igd,weight,fit,geodesic"


def open_sandbox(visitor: Visitor, rule: str = "nsga-ii", layers: str = EVERY_LAYER) -> None:
    """Uneven points near an arc, some of them dominated."""
    rng = np.random.default_rng(0)
    angles, radii = rng.uniform(0, np.pi / 2, POINTS), rng.uniform(8, 8.6, POINTS)
    places = zip(radii * np.cos(angles), radii * np.sin(angles), strict=True)
    query = {"source": "sandbox", "at": ";".join(f"{x:.2f},{y:.2f}" for x, y in places)}
    visitor.open("selection", urlencode(query | {"thin": rule, "show": layers}))


def moved(visitor: Visitor, step: int) -> dict[str, object] | None:
    return visitor.move({"kind": "move", "name": "A", "to": [4 + step / 15, 7 - step / 25]})


def drag(visitor: Visitor) -> list[float]:
    """The milliseconds for each move. The next is sent as soon as one is answered."""
    waits = []
    for step in range(MOVES):
        start = time.perf_counter()
        answer = moved(visitor, step)
        waits.append(1000 * (time.perf_counter() - start))
        if answer is None or "not shown" in str(answer["sentences"]):
            visitor.faults.append(f"Move {step} was not drawn whole.")
    return waits


def main() -> None:
    report = Report(f"Dragging one of {POINTS} points, with every layer shown")
    with tempfile.TemporaryDirectory() as home, serving(Path(home), "--share") as server:
        guests = [Visitor(server.links[0]) for _ in range(VISITORS)]
        process = psutil.Process(server.process.pid)
        for rule in ("nsga-ii", "sms-emoa", "age-moea-ii", "python:crowded"):
            open_sandbox(guests[0], rule)
            moved(guests[0], 0)
            wait_until_idle(server)
            before = sum(process.cpu_times()[:2])
            report.at_most(f"median answer, {rule}", float(np.median(drag(guests[0]))), 100, " ms")
            used = 1000 * (sum(process.cpu_times()[:2]) - before) / MOVES
            report.note("  the server's processor time a move", used, " ms")
        for guest in guests:
            open_sandbox(guest)
        together = threading.Barrier(VISITORS)

        def drag_with_the_others(guest: Visitor) -> list[float]:
            together.wait()
            return drag(guest)

        with ThreadPoolExecutor(VISITORS) as pool:
            waits = np.concatenate(list(pool.map(drag_with_the_others, guests)))
            answers = list(pool.map(moved, [guests[0]] * AT_ONCE, range(AT_ONCE)))
        report.note(f"median answer while {VISITORS} guests drag", float(np.median(waits)), " ms")
        report.at_most("95th percentile of that", float(np.quantile(waits, 0.95)), 1000, " ms")
        dropped = answers.count(None)
        report.at_least(f"dropped, of {AT_ONCE} moves that one guest sends at once", dropped, 1)
        faults = [fault for guest in guests for fault in guest.faults]
        report.at_most("errors", len(faults) + server.log.read_text().count("Traceback"), 0)
        for guest in guests:
            guest.leave()
    report.finish()


if __name__ == "__main__":
    main()
