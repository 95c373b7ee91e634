import pytest

from explorer.filesystem import data_home
from tests.ui.visiting import new_session


@pytest.mark.parametrize("fault", ['look = "{fit.q}"', 'mark = ["x"]\nlook = "So."'])
def test_a_faulty_lesson_names_its_line_and_can_be_left(services, fault):
    (folder := data_home() / "lessons").mkdir(parents=True, exist_ok=True)
    head = 'title = "T"\nsummary = "S"\n[[step]]\npage = "distances"\naddress = "source=sandbox"\n'
    (folder / "faulty.toml").write_text(head + fault)
    app = new_session()
    app.query_params.update(lesson="faulty")
    app.run()
    assert "faulty.toml, line 6" in app.sidebar.warning[0].value.replace("\\", "")
    next(button for button in app.sidebar.button if button.label == "Leave").click().run()
    assert (app.title[0].value, "lesson" in app.session_state) == ("Lessons", False)
