"""The four papers' experiments, their published figures and their claims."""
