"""The record of a run: making, saving and loading it."""
