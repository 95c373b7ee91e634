"""How good a run is, what it misses, and when it lost that. docs/diagnosis.md has the method."""
