"""Pages that fit or measure a front leave its far points out, and print one p."""

import re

import pytest

import explorer
from explorer.ui.server.visitors import HOST
from tests.ui.visiting import new_session, visit


def saved(services, algorithm, problem, **settings):
    run = explorer.run(algorithm, problem, engine="native", **settings)
    return (
        f"saved={services.visitors.seen(HOST).library.keep(run, problem).id}&generation={len(run)}"
    )


def shown(services, page, query):
    app = new_session()
    services.animations.clear()  # the captions of its first run
    return visit(app, services, page, query)


def exponents_in(text):
    return set(re.findall(r"p = (\d+\.\d\d)", text))


@pytest.fixture(scope="module")
def line(services):
    return saved(services, "moea/d", "dtlz1", n_obj=2, pop_size=200, generations=300)


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("geometry", "shape"),
        ("geometry", "surface"),
        ("geometry", "trade-offs"),
        ("distances", "two"),
    ],
)
def test_far_points_are_named_and_change_no_p(services, line, page, view):
    text = shown(services, page, f"{line}&view={view}&set=population")
    assert "(0, 16.4) and (164, 0)" in text
    assert exponents_in(text) == (set() if view == "trade-offs" else {"1.00"})


def test_distances_do_not_cross_the_bands_of_mw8_and_have_one_p(services):
    text = shown(services, "distances", saved(services, "age-moea-ii", "mw8"))
    assert "no way along the front" in text
    assert exponents_in(text) == {"2.01"}
