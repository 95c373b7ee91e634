"""Runs computed in worker processes."""
