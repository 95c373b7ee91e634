"""The unit Lp surface: finding its p, fitting it, and distances on it."""
