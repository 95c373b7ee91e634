"""Showing a page without a browser, and checking what it sent."""

import json
import re
from pathlib import Path

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

import explorer
from explorer.figures.animation.base import to_json
from explorer.filesystem import bundled
from explorer.page_names import PAGES

REFUSED_ADDRESS = re.compile("The address has|This address names no run|Unknown lesson")


def paths(value, prefix=""):
    if isinstance(value, list):
        return {path for item in value for path in paths(item, prefix)}
    if not isinstance(value, dict) or "bdata" in value:
        return {prefix} if value is not None else set()
    return {path for key, item in value.items() for path in paths(item, f"{prefix}.{key}")}


def check_figure(text):
    """plotly knows every property, and would not have had to rewrite any for plotly.js."""
    sent = json.loads(text)
    assert paths(sent) <= paths(json.loads(to_json(go.Figure(sent))))


def visit(app, services, page, query, *, healthy=False, good_address=True):
    """Show a view, check it, and return its text."""
    app.query_params.clear()
    app.query_params.update(dict(pair.split("=", 1) for pair in query.split("&") if pair))
    app.switch_page(str(bundled("pages") / f"{page.replace('-', '_')}.py")).run()
    where = f"/{page}?{query}"
    assert not app.exception, (where, app.exception[0].value, app.exception[0].stack_trace)
    assert app.title[0].value == dict(PAGES)[page]
    texts = [
        each.value
        for kind in ("markdown", "caption", "warning", "info", "metric")
        for each in app.get(kind)
    ]
    for animation in list(services.animations.values()):
        indices = {0, 1, 2, 3, len(animation) // 2, len(animation) - 1} & set(range(len(animation)))
        for frame in (animation.named_frame(index) for index in indices):
            go.Figure(frame.traces)  # plotly checks every property
            texts.append(json.loads(to_json(frame))["caption"])
        if curves := animation.curves()[0]:
            check_figure(to_json(curves))
    for scene in app.get("bidi_component"):
        sent = json.loads(scene.proto.json)
        if figure := sent.get("figure"):
            check_figure(figure)
        for name in ("parallel", "projection") if "linked" in sent else ():
            check_figure(json.dumps(json.loads(sent["linked"])[name]))
    services.animations.clear()
    shown = [each.value.to_string() for each in app.table]
    assert not re.search(r"\b(nan|NaN|inf)\b", " ".join(texts + shown)), (where, texts, shown)
    pictured = app.get("bidi_component") or page in ("compare", "data", "lessons")
    assert pictured or (not healthy and (app.warning or app.info)), (where, texts)
    text = " ".join(texts).replace("\\", "")
    assert bool(REFUSED_ADDRESS.search(text)) != good_address, (where, text)
    return text


def new_session():
    entry = Path(explorer.__file__).parent / "ui" / "entry.py"
    app = AppTest.from_file(str(entry), default_timeout=240)
    app.query_params.update(problem="zdt1", pop_size="8", generations="2")
    return app.run()
