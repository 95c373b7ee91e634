from collections import Counter

import pytest

from explorer.figures.compare.study import gap_chart
from explorer.studies.cells import CellResult, Measurements
from explorer.studies.papers.catalogue import PAPER_NAMES, get_paper
from explorer.studies.papers.report import report
from explorer.studies.papers.reproduction import ClaimResult, reproduce
from explorer.studies.results import Results
from explorer.studies.study import columns_of

every_paper = pytest.mark.parametrize("name", PAPER_NAMES)


def imagined(paper, part, factor):
    """A reproduction in which each run gives the published figure times `factor(column, seed)`."""

    def find(place):
        if not part.has(place):
            return None
        readings = {}
        for column in columns_of(place.config):
            figures = {i: paper.figure(i, place.instance, column.label) for i in part.indicators}
            scale = factor(column.label, place.seed)
            scores = {i: figure.value * scale if figure else 1.0 for i, figure in figures.items()}
            readings[column.stage] = Measurements([1], scores, {})
        return CellResult(6.0, readings, {})

    return reproduce(paper, Results(paper.full, find).rows())


@every_paper
def test_every_cell_can_be_planned_and_every_figure_has_its_row(name):
    paper = get_paper(name)
    study = paper.full.only(seeds=1)
    assert {study.task(*place).refusal for place in study.places()} == {""}
    rows = {(instance.problem.name, instance.problem.n_obj) for instance in study.instances}
    assert {(address.problem, address.n_obj) for address in paper.figures} <= rows
    columns = {column.label for column in study.columns}
    published = {address.column for address in paper.figures}
    assert paper.method in columns & published
    for claim in paper.claims:
        assert claim.method in columns
        assert claim.baseline in columns | published
    assert all(len(part) for part in (paper.quick, *paper.sample))


@every_paper
def test_the_report_has_the_method_on_every_problem_of_two_or_three_objectives(name):
    paper = get_paper(name)
    required = paper.sample[0]
    assert required.instances == paper.full.only(n_obj=[2, 3]).instances
    assert [config.label for config in required.configs] == [paper.method]


@every_paper
def test_the_report_has_at_least_eleven_seeds_of_the_method(name):
    assert len(get_paper(name).sample[0].seeds) >= 11


@every_paper
def test_every_figure_is_printed_in_its_paper(name, shared):
    from explorer.filesystem import bundled

    printed = (shared / "papers" / f"{name}.txt").read_text()
    lines = (bundled("assets") / "papers" / name / "published.csv").read_text().splitlines()
    for line in lines[1:]:
        value, spread = line.split(",")[-2:]
        assert f"{value}({spread}" in printed or f"{value} ({spread}" in printed, line


def test_misprints_are_left_out():
    figures = get_paper("age-moea-ii").figures
    assert ("hv", "wfg7", 6, "AGE-MOEA-II") not in figures
    assert figures["hv", "wfg4", 3, "AGE-MOEA-II"] == (0.51827, 0.00282)
    problems = {address.problem for address in get_paper("dp-newton").figures}
    assert problems.isdisjoint({"idtlz2", "idtlz3", "idtlz4"})


@pytest.mark.parametrize(
    ("name", "factor", "met"),
    [
        ("age-moea-ii", 0.96, True),
        ("age-moea-ii", 0.94, False),
        ("age-moea-ii", 2, True),
        ("dp-newton", 1.04, True),
        ("dp-newton", 1.06, False),
        ("dp-newton", 0.5, True),
    ],
)
def test_a_cell_is_met_within_five_per_cent_or_better(name, factor, met):
    paper = get_paper(name)
    assert {match.met for match in imagined(paper, paper.quick, lambda *_: factor).own()} == {met}


@pytest.mark.parametrize(("name", "centre"), [("age-moea-ii", 0.9), ("ts-moea-epf", 1.1)])
@pytest.mark.parametrize(("scatter", "by_chance"), [(0.001, False), (0.1, True)])
def test_a_miss_says_whether_chance_explains_it(name, centre, scatter, by_chance):
    paper = get_paper(name)
    middle = (len(paper.quick.seeds) + 1) / 2
    result = imagined(paper, paper.quick, lambda _, seed: centre + scatter * (seed - middle))
    misses = [match for match in result.own() if not match.met]
    assert {match.within_chance for match in misses} == {by_chance}
    page = report([(result, [paper.quick])], "command", "a chip")
    assert f"In {by_chance * len(misses)} of the {len(misses)} figures that miss" in page


def test_verdicts_and_misses_come_from_the_results():
    paper = get_paper("age-moea-pp")

    def page(handicap):
        def factor(column, seed):
            return (handicap if column == paper.method else 1) + seed / 1e4

        return report([(imagined(paper, paper.quick, factor), [paper.quick])], "command", "a chip")

    claim = "| AGE-MOEA++ beats AGE-MOEA in IGD | better on 14 of 18 | better on 6 of 8 |"
    faithful, crippled = page(1), page(3)
    assert f"{claim} 6/0/2 | holds |" in faithful
    assert f"{claim} 0/0/8 | **does not hold** |" in crippled
    assert ["It loses because" in text for text in (faithful, crippled)] == [False, True]
    assert "8 of 8 (100%)" in faithful
    assert "What misses" not in faithful
    assert "- DTLZ2, M = 3, IGD: 200.1% worse." in crippled
    assert "| – | – | not run |" in faithful
    assert "176 runs took 18 minutes" in faithful


def test_a_claim_of_most_problems_needs_a_majority():
    most, _, merely_more, _ = get_paper("dp-newton").claims
    marks = Counter({"+": 2, "≈": 2, "−": 1})
    assert ClaimResult(most, marks, (0, 0)).verdict == "holds in part"
    assert ClaimResult(merely_more, marks, (0, 0)).verdict == "holds"


def test_one_seed_decides_no_claim():
    paper = get_paper("age-moea-pp")
    result = imagined(paper, paper.quick.only(seeds=1), lambda *_: 1.0)
    assert {finding.verdict for finding in result.findings} - {"not run"} == {"too few runs"}
    claim = get_paper("dp-newton").claims[0]
    verdicts = [
        ClaimResult(claim, Counter(marks), (0, 0)).verdict for marks in ("+++?", "−−?", "+−?")
    ]
    assert verdicts == ["holds", "does not hold", "too few runs"]


def test_the_gap_chart_names_the_objectives_only_where_a_problem_comes_twice():
    paper = get_paper("age-moea-pp")
    matches = imagined(paper, paper.quick, lambda *_: 1.2).own()
    once, twice = (gap_chart(matches, study.instances) for study in (paper.quick, paper.full))
    assert (once.layout.xaxis.ticktext[1], twice.layout.xaxis.ticktext[1]) == (
        "DTLZ2",
        "DTLZ2, M = 3",
    )
    missed = once.data[1]
    assert (missed.name, list(missed.x)) == ("Missed", list(range(8)))
    assert list(missed.y) == pytest.approx([-0.2] * 8)
