"""The pictures of the Neural gas page."""
