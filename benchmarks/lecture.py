"""A hundred guests follow the lecturer through a lesson, on loopback."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.classroom import memory_samples, wait_until_idle, wait_until_warm
from benchmarks.report import Report
from benchmarks.visitor import Visitor
from explorer.lessons.lesson import lesson_file, read_lesson
from tests.server import serving

FOLLOWERS = 100


def await_picture(guest: Visitor, key: str, answered: bool) -> float:
    """The time at which the step's picture has come. An open question gets a prediction."""
    version, deadline = 0, time.monotonic() + 60
    while time.monotonic() < deadline:
        if (slide := guest.next_slide(version)) is None:
            continue
        version, question = slide["version"], slide["question"]
        shown = question and (question["key"], bool(question["answer"]))
        if shown == (key, answered) and slide["pictures"]:
            arrival = time.monotonic()
            if not answered:
                guest.predict(key, 0)
            elif slide["tally"][0] != FOLLOWERS:
                guest.faults.append(f"The tally is {slide['tally']}.")
            return arrival
    raise TimeoutError(f"No picture came for {key}.")


def main() -> None:
    lesson = read_lesson(lesson_file("1-dominance"))
    report = Report(f"{FOLLOWERS} guests follow the lesson “{lesson.title}”")
    with tempfile.TemporaryDirectory() as home, serving(Path(home), "--share") as server:
        wait_until_warm(server)
        samples, lecturer = memory_samples(server), Visitor(server.links[1])
        lecturer.open("lessons")
        lecturer.press("Lead")
        guests = [Visitor(server.links[0]) for _ in range(FOLLOWERS)]
        waits = []
        with ThreadPoolExecutor(FOLLOWERS) as pool:
            start = time.monotonic()
            list(pool.map(lambda guest: guest.open(""), guests))
            report.note("until all have joined, arriving at once", time.monotonic() - start, " s")
            begin = partial(lecturer.open, "lessons", f"lesson={lesson.name}")
            for step in range(len(lesson.steps)):
                for answered in (False, True):
                    key = f"{lesson.name}/{step}"
                    arrivals = [pool.submit(await_picture, each, key, answered) for each in guests]
                    wait_until_idle(server)  # the lecturer speaks
                    start = time.monotonic()
                    if step or answered:
                        lecturer.press("Show the answer" if answered else "Next step")
                    else:
                        begin()
                    waits.append([arrival.result() - start for arrival in arrivals])
        report.note("median wait from the lecturer's click", float(np.median(waits)), " s")
        slowest = float(np.quantile(waits, 0.95, axis=1).max())
        report.at_most("95th percentile of that wait, on the slowest step", slowest, 2, " s")
        report.at_most("peak memory of server and workers", max(samples), 2000, " MB")
        faults = [fault for visitor in (lecturer, *guests) for fault in visitor.faults]
        report.at_most("errors", len(faults) + server.log.read_text().count("Traceback"), 0)
        for visitor in (lecturer, *guests):
            visitor.leave()
    report.finish()


if __name__ == "__main__":
    main()
