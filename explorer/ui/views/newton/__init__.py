"""The views of the Newton page."""
