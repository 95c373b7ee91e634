"""The four views of the Compare page."""
