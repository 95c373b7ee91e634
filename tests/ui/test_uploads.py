from streamlit.testing.v1 import AppTest

from tests.ui.visiting import new_session, visit


def page():
    import streamlit as st

    from explorer.errors import InputError
    from explorer.ui.components.uploads import file_input

    def take(name, content):
        if content == b"slow":
            st.stop()  # as Streamlit does when the visitor clicks meanwhile
        if content == b"bad":
            raise InputError("Unreadable")

    file_input("Front", "front", take, 10**6)


def upload(app, content):
    return app.file_uploader[0].set_value(("front", content, "text/csv")).run()


def test_a_reading_that_was_broken_off_is_named_until_a_file_is_taken():
    app = upload(AppTest.from_function(page).run(), b"slow").run().run()
    assert "broke off the reading of front" in app.warning[0].value
    assert not upload(app, b"good").warning


def test_a_refused_file_does_not_count_as_broken_off():
    app = upload(AppTest.from_function(page).run(), b"bad")
    assert [warning.value for warning in app.warning] == ["Unreadable"]


def test_each_upload_of_starting_points_is_chosen_at_once(services):
    def start_from():
        return next(menu for menu in app.selectbox if menu.label == "Start from")

    visit(app := new_session(), services, "run", "problem=zdt1&n_var=2&pop_size=8&generations=2")
    for _ in range(2):
        upload(app, b"x1,x2\n0.1,0.2\n0.3,0.4\n")
        assert start_from().value == "upload"
        start_from().set_value("random").run()
        assert start_from().value == "random"
