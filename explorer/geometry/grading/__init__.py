"""How good a set of points is, against the best that so many can do on a reference front.

docs/diagnosis.md has the method. Lengths are in units in which each objective's range over the
reference is 1.
"""
