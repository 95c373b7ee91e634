"""Sizes past which input is refused at once."""

MIN_OBJECTIVES = 2
MAX_OBJECTIVES = 20
MAX_VARIABLES = 5_000
MAX_POPULATION = 2_000
MAX_RECORD_BYTES = 2 * 10**9
MAX_VALUE = 1e150  # of an objective: a larger one counts as infinite, as distances would overflow

MAX_FILE_BYTES = 50 * 10**6
MAX_FILE_ROWS = 500_000
MAX_FILE_NESTING = 20

MAX_FORMULA_LENGTH = 2_000
MAX_FORMULA_NESTING = 50
