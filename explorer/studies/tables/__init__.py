"""A study's table, and its exports."""
