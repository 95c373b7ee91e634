"""The test on shapes: selection rules on fronts where there is nothing to search for."""
