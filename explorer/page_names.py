"""The names in an address: each page's, with its title, and those of the pages' controls."""

import re

PAGES = (
    ("run", "Run"),
    ("geometry", "Geometry"),
    ("distances", "Distances"),
    ("selection", "Selection"),
    ("neural-gas", "Neural gas"),
    ("newton", "Newton"),
    ("compare", "Compare"),
    ("data", "Data"),
    ("lessons", "Lessons"),
)
"""The script of each is pages/NAME.py."""

_CONTROLS = frozenset(
    """
    against anchors as at axes axes_3d beside box chosen code_version colour contour cost_in depth
    distance drawings edges flags flat follow force forced_p form gap generation hv_point igd_front
    indicator iterations judge keep layers layout lesson lesson_step lost_in lp_surface measure
    model more nodes noise normalised objectives of opened own own_p paper pass pick plan points
    populations preset raw rays reference rival rivals_engine rule rules saved score set shift show
    shrunk signal size solution source space stage step summary target thin third titles trace
    true_p unit_of upload view weight
    """.split()  # noqa: SIM905
)
_FOR_EACH_OBJECTIVE = re.compile(r"(weight|aspiration)_\d+")


def is_control(name: str) -> bool:
    """A parameter of a user's rule that has such a name needs another word in the address."""
    return name in _CONTROLS or bool(_FOR_EACH_OBJECTIVE.fullmatch(name))
