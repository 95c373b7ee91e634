"""Figures that change along a timeline."""
