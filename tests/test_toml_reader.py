"""TOML that has been through a word processor or a web page."""

import pytest

from explorer.errors import InputError
from explorer.problems.formulas import problem_from_toml
from explorer.studies.study_file import parse_study
from explorer.toml_reader import key_lines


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


def test_a_keys_line_is_found_past_texts_that_look_like_toml():
    content = (
        'a = """\r\n[[step]]\r\nb = "\\"""""\r\n'
        "[[step]] # it's [\n"
        "\"b\" = ['[', '''\n]''', # {\n]\n"
        "[[step]]\n"
        "[step.points]\n"
        "C.x = { y = 1, z = '#' }"
    )
    assert key_lines(content) == {
        **{"a": 1, "step[1]": 4, "step[1].b": 5, "step[2]": 8, "step[2].points": 9},
        **{"step[2].points.C": 10, "step[2].points.C.x": 10},
    }
