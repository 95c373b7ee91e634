"""The views of each page. No page imports another's."""
