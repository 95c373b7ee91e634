"""Controls and pictures that several pages use."""
