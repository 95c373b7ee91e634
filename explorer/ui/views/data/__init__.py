"""The three views of the Data page: fronts, problems and runs."""
