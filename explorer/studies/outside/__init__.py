"""Measuring and comparing fronts that were made elsewhere."""
