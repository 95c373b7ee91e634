"""The views of the Selection page."""
