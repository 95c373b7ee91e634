"""The views of the Geometry page."""
