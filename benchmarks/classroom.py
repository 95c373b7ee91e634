"""Thirty visitors on one shared server, on loopback. It is bounded, and stops by itself."""

import signal
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from benchmarks.report import Report
from benchmarks.visitor import Visitor
from tests.server import Server, serving

VISITORS = 30
WATCHED_ROUNDS, FURTHER_ROUNDS = 3, 10


def family(server: Server) -> list[psutil.Process]:
    process = psutil.Process(server.process.pid)
    return [process, *process.children(recursive=True)]


def megabytes(server: Server) -> float:
    """Resident memory, with shared libraries counted again for every process."""
    return sum(process.memory_info().rss for process in family(server)) / 1e6


def memory_samples(server: Server) -> list[float]:
    """A list that grows twice a second, until the server ends."""
    samples = []

    def sample() -> None:
        while server.process.poll() is None:
            with suppress(psutil.Error):
                samples.append(megabytes(server))
            time.sleep(0.5)

    threading.Thread(target=sample, daemon=True).start()
    return samples


def wait_until_warm(server: Server) -> None:
    """The server warms up a few seconds after its first picture."""
    first = Visitor(server.links[-1])
    first.watch(first.first_picture("problem=dtlz2&seed=0"))
    first.leave()
    time.sleep(6)
    wait_until_idle(server)


def wait_until_idle(server: Server) -> None:
    for _ in range(300):
        before = sum(sum(process.cpu_times()[:2]) for process in family(server))
        time.sleep(1)
        if sum(sum(process.cpu_times()[:2]) for process in family(server)) - before < 0.05:
            return


def one_round(visitors: list[Visitor], first_seed: int, *, watch: bool) -> list[float]:
    """Everyone starts a different default run at once. The seconds until each has a picture."""
    together = threading.Barrier(len(visitors))

    def attend(number: int) -> float:
        together.wait()
        start = time.monotonic()
        animation = visitors[number].first_picture(f"problem=dtlz2&seed={first_seed + number}")
        waited = time.monotonic() - start
        if watch:
            visitors[number].watch(animation)
        return waited

    with ThreadPoolExecutor(len(visitors)) as pool:
        return list(pool.map(attend, range(len(visitors))))


def main() -> None:
    report = Report(f"{VISITORS} visitors, each with a default run of their own")
    with tempfile.TemporaryDirectory() as home, serving(Path(home), "--share") as server:
        wait_until_warm(server)
        one_round([lecturer := Visitor(server.links[1])], 0, watch=True)
        visitors = [Visitor(server.links[0]) for _ in range(VISITORS)]
        samples = memory_samples(server)
        waits, totals = [], []
        for number in range(WATCHED_ROUNDS):
            start = time.monotonic()
            waits += one_round(visitors, 100 * (number + 1), watch=True)
            totals.append(time.monotonic() - start)
        report.at_most(
            "until all have everything, median round", float(np.median(totals)), 30, " s"
        )
        report.note("  the slowest round", max(totals), " s")
        report.note("median wait for the first picture's data", float(np.median(waits)), " s")
        report.at_most("95th percentile of that wait", float(np.quantile(waits, 0.95)), 5, " s")
        levels = []
        for number in range(FURTHER_ROUNDS):
            one_round(visitors, 1000 * (number + 1), watch=False)
            wait_until_idle(server)
            levels.append(megabytes(server))
        report.at_most("peak memory of server and workers", max(samples), 2000, " MB")
        report.at_most("memory after 300 further runs ÷ after 90", levels[-1] / levels[2], 1.1, "×")
        faults = [fault for visitor in visitors for fault in visitor.faults]
        report.at_most("errors", len(faults) + server.log.read_text().count("Traceback"), 0)
        processes = family(server)
        server.process.send_signal(signal.SIGINT)
        report.at_most("processes left after Ctrl-C", len(psutil.wait_procs(processes, 20)[1]), 0)
        for visitor in (lecturer, *visitors):
            visitor.leave()
    report.finish()


if __name__ == "__main__":
    main()
