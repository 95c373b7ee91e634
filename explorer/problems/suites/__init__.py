"""The benchmark problems, a module for each suite, and the parts that they share."""
