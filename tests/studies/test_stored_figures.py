"""The figures that the Papers view opens with are those of the report."""

from pathlib import Path

import pytest

from explorer.studies.papers import tables
from explorer.studies.papers.catalogue import PAPER_NAMES, get_paper
from explorer.studies.papers.stored_figures import stored_figures

REPORT = Path(__file__).parents[2] / "docs" / "reproduction.md"


@pytest.mark.parametrize("name", PAPER_NAMES)
def test_they_cover_the_sample_and_give_the_reports_verdicts(name):
    _, study, result = stored_figures(name)
    planned = {each.label for part in get_paper(name).parts("sample") for each in part.instances}
    assert {each.label for each in study.instances} == planned
    for indicator in study.indicators:
        assert tables.side_by_side(result, study, indicator).head
    report = REPORT.read_text("utf-8").replace("**", "")
    for line in tables.verdict_sheet([result]).body:
        assert f"| {' | '.join(cell.words for cell in line)} |" in report
    assert "not run" not in {finding.verdict for finding in result.findings}
