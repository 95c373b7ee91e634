"""TOML that has been through a word processor or a web page."""

import pytest

from explorer.errors import InputError
from explorer.problems.formulas import problem_from_toml
from explorer.studies.study_file import parse_study


@pytest.mark.parametrize("read", [parse_study, problem_from_toml])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a\u00a0= 1", "column 2 has a no-break space"),
        ("\u00a0a = 1", "column 1 has a no-break space"),
        ("a = [0,\u202f1]", "column 8 has a narrow no-break space"),
        ("a = 1\u200b", "column 6 has a zero width space"),
        ("a = “x”", "column 5 has a left double quotation mark"),
        ("a = −1", "column 5 has a minus sign"),
    ],
)
def test_a_letter_that_looks_like_another_is_named(read, line, cause):
    with pytest.raises(InputError, match=f"not valid TOML: line 2, {cause}"):
        read(f'b = "fine\u00a0here"\r\n{line}\r\n')
