"""Each page's name in the address, and its title. Its script is pages/NAME.py."""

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
