"""The figures of the Selection page."""
