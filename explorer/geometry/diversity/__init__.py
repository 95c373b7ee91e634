"""How crowded points are, and choosing points that spread out."""
