"""The examples of today's manual that a newcomer types first."""

import re
from pathlib import Path

import explorer

ROOT = Path(__file__).parents[1]


def python_blocks(page):
    return re.findall(
        r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M
    )


def test_the_readmes_rule_is_the_manuals_and_has_the_fault_that_it_names():
    names = {"explorer": explorer}
    exec(python_blocks("docs/own-rules.md")[0], names)
    manuals = explorer.run(names["roomy"], "dtlz2")
    exec(python_blocks("README.md")[0], names)
    assert (explorer.run(names["roomy"], "dtlz2").F == manuals.F).all()
    assert "scale-dependent" in set(manuals.check().kind)


def test_the_sentence_of_the_shape_page():
    names, example = (
        {"explorer": explorer, "other_points": [[0.5, 0.5]]},
        python_blocks("docs/shape.md")[0],
    )
    exec(example, names)
    assert repr(names["shape"].sentence)[:19] in example


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
