"""The figures of the Newton page."""
