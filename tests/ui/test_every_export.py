"""Whatever a page shows can be exported."""

import json
import re

import pytest

from explorer.figures.animation.base import to_json
from explorer.figures.printing import printed
from explorer.figures.printing.values import merged
from explorer.ui import on_screen
from explorer.ui.server.slides import view_as_html
from explorer.ui.server.visitors import HOST
from tests.oracles import quick_run
from tests.ui.test_every_page import VIEWS
from tests.ui.visiting import new_session, visit


def figures_of(app):
    for sent in (json.loads(scene.proto.json) for scene in app.get("bidi_component")):
        if "animation" not in sent:
            yield from [json.loads(sent["figure"])] if "figure" in sent else []
            continue
        animation = app.session_state[f"animation.{sent['name']}"].animation
        whole = animation.base_figure(), animation.frame(len(animation) - 1), animation.curves()[0]
        base, frame, curves = json.loads(to_json(whole))
        layout = merged(base["layout"], frame["layout"])
        yield {"data": base["data"] + frame["traces"], "layout": layout}
        yield from filter(None, [curves])


def check_web_page(app):
    """It holds each of the page's pictures, and the sentences that the page shows."""
    page = view_as_html(app.session_state[on_screen.SLOT], {})
    [step] = json.loads(re.search('id="steps" type="application/json">(.*?)</script>', page)[1])
    sent = (json.loads(scene.proto.json) for scene in app.get("bidi_component"))
    drawn = [each["name"] for each in sent if {"figure", "linked", "picture"} & set(each)]
    assert sorted(picture["name"] for picture in step["opening"]["pictures"]) == sorted(drawn)
    shown = re.sub("[\\\\\u2060]", "", " ".join(each.value for each in app.markdown))
    assert all(sentence in shown for sentence in step["opening"]["findings"])
    assert len(page) < 10**7


@pytest.mark.slow
@pytest.mark.parametrize(("problem", "n_obj"), [("zdt3", 2), ("dtlz2", 5)])
def test_every_picture_is_printed_and_has_its_data(services, problem, n_obj):
    run = quick_run("age-moea-ii", problem, pop_size=30, generations=40, n_obj=n_obj)
    card, app, count = services.visitors.seen(HOST).library.keep(run, "run"), new_session(), 0
    for page, views in VIEWS.items():
        for view in views:
            visit(app, services, page, f"saved={card.id}&{view}")
            check_web_page(app)
            for figure in figures_of(app):
                assert printed(figure, "pdf").startswith(b"%PDF"), (page, view)
                assert printed(figure, "csv").count(b"\n") > 1, (page, view)
                count += 1
    assert count > 25
