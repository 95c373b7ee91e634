"""What users bring: a selection rule as a function or a pymoo Survival, or a pymoo algorithm."""
