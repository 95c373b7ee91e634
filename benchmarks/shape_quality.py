"""How often the shape of a converged final population is right, and how often confidently wrong.

The thresholds were tuned on seeds 1 to 3. Name seeds to use others than 4 to 6.
"""

import re
import sys
from collections import Counter

import numpy as np

import explorer
from benchmarks.populations import Known, converged_populations
from benchmarks.report import Report
from explorer.arrays import Floats
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.wording import coordinates

HELD_OUT = 4, 5, 6
TOPICS = "pieces", "bend", "knees"
FAR_BY, GAIN = (2, 10, 100), 1e-3  # of the true front's ranges
_BENDS = {
    "convex": "convex|bent in",
    "flat": "flat|straight line|close to a plane",
    "concave": "concave|bulging|circle|sphere",
}


def bends_named(shape: FrontShape) -> list[str]:
    """In the order in which the sentence names them."""
    found = {bend: re.search(words, shape.sentence) for bend, words in _BENDS.items()}
    places = {bend: match.start() for bend, match in found.items() if match}
    return sorted(places, key=places.__getitem__)


def verdicts(shape: FrontShape, known: Known) -> dict[str, str]:
    """An answer with a caution about its topic, or about all the points, is "unsure", right or not.

    A bend is right if it is named first, and no other but "flat" is named.
    """
    bends, right = bends_named(shape), {"pieces": len(shape.dimensions) == known.pieces}
    if known.bend:
        right["bend"] = bends[:1] == [known.bend] and set(bends) <= {known.bend, "flat"}
    if known.knees is not None:
        right["knees"] = len(shape.knees) == known.knees
    cautions = shape.sentence.partition("Uncertain:")[2]
    general = re.search("too few|scatter|dominated", cautions)
    return {
        topic: "unsure"
        if general or topic in cautions or (topic == "bend" and not bends)
        else ("right" if is_right else "wrong")
        for topic, is_right in right.items()
    }


def far_point(F: Floats, known: Known, number: int) -> Floats:
    """The best point in one objective, made a little better in it and far worse in the next."""
    gained, lost = number % F.shape[1], (number + 1) % F.shape[1]
    ranges = np.ptp(explorer.get_problem(known.problem, n_obj=known.n_obj).pareto_front(), axis=0)
    point = F[F[:, gained].argmin()].copy()
    point[gained] -= GAIN * ranges[gained]
    point[lost] = F[:, lost].max() + FAR_BY[number // F.shape[1] % 3] * ranges[lost]
    return point


def withstands(shape: FrontShape, far: Floats) -> bool:
    """Whether the bend, the knees and the pick stay, and the sentence names the point."""
    other = explorer.describe_front(np.vstack([shape.F, far]))
    return (
        bends_named(other) == bends_named(shape)
        and other.knees.tolist() == shape.knees.tolist()
        and explorer.choose(other) == explorer.choose(shape)
        and coordinates(far) in other.sentence
    )


def main() -> None:
    seeds = [int(seed) for seed in sys.argv[1:]] or HELD_OUT
    counts: dict[str, Counter[str]] = {topic: Counter() for topic in TOPICS}
    unmoved = []
    for number, (name, known, F) in enumerate(converged_populations(seeds)):
        shape = explorer.describe_front(F)
        for topic, verdict in verdicts(shape, known).items():
            counts[topic][verdict] += 1
            if verdict == "wrong":
                print(f"Wrong about the {topic} of {name}: {shape.sentence}")
        unmoved.append(withstands(shape, far_point(F, known, number)))
    report = Report(f"The shape of {len(unmoved)} converged populations, seeds {list(seeds)}")
    for topic, count in counts.items():
        total = count.total()
        report.at_least(f"{topic}, of {total}: right", 100 * count["right"] / total, 85, "%")
        report.note(f"{topic}: unsure", 100 * count["unsure"] / total, "%")
        report.at_most(f"{topic}: confidently wrong", 100 * count["wrong"] / total, 2, "%")
    report.at_least("a far point is named and changes nothing", 100 * np.mean(unmoved), 95, "%")
    report.finish()


if __name__ == "__main__":
    main()
