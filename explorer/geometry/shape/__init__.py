"""The shape of any front, read from its points. docs/shape.md has the method and its thresholds.

Lengths are in units in which each objective's range over the front is 1. No point of a front
dominates another, so a front is the graph of a function: its height along the diagonal, over the
plane at right angles to it.
"""
