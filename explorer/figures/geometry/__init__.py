"""The figures of the Geometry page."""
