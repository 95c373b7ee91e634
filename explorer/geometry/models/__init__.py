"""Models of a front's surface, other than and beside the Lp surface."""
