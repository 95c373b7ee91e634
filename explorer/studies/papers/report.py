"""The reproduction report, in Markdown. Every figure and verdict in it is computed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from explorer.indicators import INDICATORS
from explorer.phrases import counted
from explorer.studies.papers import tables
from explorer.studies.papers.reproduction import TOLERANCE, CellComparison, Reproduction
from explorer.studies.statistics import ALPHA
from explorer.studies.study import Study
from explorer.studies.tables.exports import FormattedTable, format_number, markdown_grid, plain

AIM = 0.9

_METHOD = f"""\
Each paper's experiment is run with the paper's settings, on seeds counted from 1. A figure is one
indicator of one algorithm on one problem. It is *met* if our figure is within {TOLERANCE:.0%}
of the paper's or better, by the paper's own statistic, median or mean. A miss is in bold. The
papers ran 30 seeds, and fewer leave more to chance. So each miss is given with the 95% confidence
interval of our figure: Student's for a mean, and from order statistics for a median. It is a miss
all the same if that interval holds the paper's figure. One failed run can sway a mean, so where a
paper gives means, our median is shown too.

A claim is judged on the problems where both sides were run, by a two-sided rank-sum test at
{ALPHA:g} on each, without correction. It *holds* if the method is significantly better on more than
half of them, *holds in part* if it merely wins more often than it loses, and otherwise *does not
hold*. Where the paper itself claims no majority, more wins than losses suffice.
"""


def report(
    results: Sequence[tuple[Reproduction, Sequence[Study]]],
    command: str,
    machine: str,
    folder: str = "",
) -> str:
    """The report on each reproduction, given with the parts of the paper's study that were run.

    With a `folder`, it ends after the verdicts and the method, and links to `paper_page`s there.
    """
    reproductions = [result for result, _ in results]
    runs = sum(result.runs for result in reproductions)
    seconds = sum(result.seconds for result in reproductions)
    links = (f"[{plain(r.paper.title)}]({folder}/{r.paper.name}.md)" for r in reproductions)
    blocks = [
        "# The papers, run again",
        "## Summary",
        *_summary(reproductions),
        "## Verdicts",
        *_printed(tables.verdict_sheet(reproductions)),
        *([f"Every figure, the sample and the misses: {', '.join(links)}."] if folder else []),
        "## Method",
        f"This page is written by the command below; do not edit it. Its {runs:,} runs took "
        f"{_minutes(seconds)} of processor time on {plain(machine)}. "
        "[Studies](studies.md#the-papers) explains the command and the quick and full forms.",
        f"```sh\n{command}\n```",
        _METHOD.strip(),
        *(block for result, parts in results if not folder for block in _paper(result, parts)),
    ]
    return "\n\n".join(blocks) + "\n"


def paper_page(result: Reproduction, parts: Sequence[Study], summary: str) -> str:
    """One paper's tables, as a page in a folder beside the file `summary`."""
    title, *blocks = (block.removeprefix("#") for block in _paper(result, parts))
    back = f"[The summary](../{summary}) gives the method, and the command that writes this page."
    return "\n\n".join([title, back, *blocks]) + "\n"


def _minutes(seconds: float) -> str:
    return counted(max(round(seconds / 60), 1), "minute")


def _summary(results: Sequence[Reproduction]) -> Iterator[str]:
    groups = [(result.paper.title, [result]) for result in results]
    body = []
    for title, group in [*groups, *([("All", list(results))] if len(results) > 1 else [])]:
        few = [match for result in group for match in result.own(many=False)]
        many = [match for result in group for match in result.own(many=True)]
        others = [match for result in group for match in result.baselines()]
        verdicts = Counter(finding.verdict for result in group for finding in result.findings)
        claims = "/".join(str(verdicts[v]) for v in ("holds", "holds in part", "does not hold"))
        body.append([title, *map(tables.share, (few, many, few + many, others)), claims])
    findings = [finding for result in results for finding in result.findings]
    if unrun := sum(finding.verdict in ("not run", "too few runs") for finding in findings):
        yield f"The runs here do not test {unrun} of the papers' {len(findings)} claims."
    yield f"Figures within {TOLERANCE:.0%} of the paper, or better (the methods' aim is {AIM:.0%}):"
    head = ["Paper", "Its method, M ≤ 3", "Its method, M ≥ 4", "Its method, all", "Its baselines"]
    yield markdown_grid([*head, "Claims that hold / in part / not"], body)
    own = [match for result in results for match in result.own()]
    zeros = sum(match.theirs is not None and match.theirs.value == 0 for match in own)
    gaps = [match.gap for match in own if match.gap is not None]
    yield (
        f"Of the methods' {len(own)} figures, {sum(gap < -TOLERANCE for gap in gaps)} are more "
        f"than {TOLERANCE:.0%} better than published. The published hypervolume is 0, which "
        f"cannot be missed, in {zeros}. With our medians in place of means, "
        f"{tables.share(own, by_median=True)} are met."
    )
    if misses := [match for match in own if not match.met]:
        yield (
            f"In {sum(match.within_chance for match in misses)} of the {len(misses)} figures that "
            "miss, the paper's figure lies inside our 95% confidence interval."
        )


def _paper(result: Reproduction, parts: Sequence[Study]) -> Iterator[str]:
    paper = result.paper
    yield f"## {plain(paper.title)}"
    yield f"{plain(paper.citation)}. {plain(paper.source)}."
    yield "\n".join(f"- {plain(note)}" for note in paper.notes)
    yield (
        f"The settings are in `assets/papers/{paper.name}/study.toml`. These parts of it were "
        f"chosen before any was run, and took {result.runs:,} runs and {_minutes(result.seconds)}:"
    )
    yield markdown_grid(
        ["Algorithms", "M", "Problems", "Seeds"], [_part(p, paper.full) for p in parts]
    )
    yield "### Claims"
    yield from _printed(tables.claim_sheet(result))
    failed = (finding.claim for finding in result.findings if finding.verdict == "does not hold")
    yield from (plain(claim.remark) for claim in failed if claim.remark)
    yield f"### {plain(paper.method)} beside the paper"
    yield plain(tables.headline(result))
    for indicator in paper.full.indicators:
        yield from _printed(tables.method_sheet(result, indicator))
    if misses := [match for match in result.own() if not match.met]:
        yield "### What misses"
        yield "\n".join(_miss(result, match) for match in misses)
        missed = {match.instance.problem.name for match in misses}
        yield from (plain(r.text) for r in paper.remarks if missed.intersection(r.problems))
    if sheet := tables.baseline_sheet(result):
        yield "### The baselines beside the paper"
        yield from _printed(sheet)


def _printed(sheet: FormattedTable | None) -> Iterator[str]:
    if sheet is not None:
        yield markdown_grid(sheet.head, sheet.body)
        yield from map(plain, sheet.notes)


def _part(part: Study, full: Study) -> list[str]:
    counts = sorted({instance.problem.n_obj for instance in part.instances})
    everything = part.instances == full.only(n_obj=counts).instances
    titles = ", ".join(dict.fromkeys(instance.title for instance in part.instances))
    return [
        ", ".join(config.label for config in part.configs),
        ", ".join(map(str, counts)),
        f"all {len(part.instances)}" if everything and len(part.instances) > 1 else titles,
        str(len(part.seeds)),
    ]


def _miss(result: Reproduction, match: CellComparison) -> str:
    sentences = [
        f"{match.instance.label}, {INDICATORS[match.indicator].label}: "
        f"{tables.gap_text(match).words}.",
    ]
    if match.interval is not None:
        low, high = map(format_number, match.interval)
        place = "inside" if match.within_chance else "outside"
        sentences.append(f"The paper's figure lies {place} our interval, {low} to {high}.")
    if match.unrefined:
        sentences.append(f"In {match.unrefined} of our runs too few points were left to refine.")
    if result.paper.full.summary == "mean":
        outcome = "meets it" if match.met_by_median else "misses too"
        sentences.append(f"Our median, {format_number(match.median)}, {outcome}.")
    return f"- {plain(' '.join(sentences))}"
