"""What a page has shown, as a slide: at rest for followers, or whole for a file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from explorer.figures.animation.base import to_json
from explorer.figures.animation.html_export import slides_as_html
from explorer.phrases import with_names
from explorer.ui.on_screen import Screen
from explorer.ui.server.lecture import Slide

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_PICTURES, _MOST_ROWS = 3, 400


def _slide(screen: Screen) -> Slide:
    return Slide(
        screen.first("titles") or "",
        findings=[] if "sentences" in screen.cues.hidden else screen.all("findings"),
        pictures=screen.all("pictures"),
        question=screen.first("questions"),
        position=" · ".join(screen.all("positions")),
        remarks=screen.all("remarks"),
        marked=list(screen.cues.marked),
    )


def slide_at_rest(screen: Screen) -> Slide:
    """An animation is the frame at which it rests. Linked pictures are too large to send to all."""
    slide, pictures = _slide(screen), []
    positions = [slide.position] if slide.position else []
    for picture in [each for each in slide.pictures if "figure" in each][:_MOST_PICTURES]:
        still = {name: value for name, value in picture.items() if name != "animation"}
        if (animation := picture.get("animation")) is not None:
            index = min(picture["index"], len(animation) - 1)
            frame = animation.named_frame(index)
            positions.append(frame.position or f"{animation.unit} {index + 1} of {len(animation)}")
            if "sentences" in screen.cues.hidden:
                frame = replace(frame, caption="")
            still["frame"] = to_json(frame)
        pictures.append(still)
    findings = slide.findings or ["Break away to see this page."] * (not pictures)
    return replace(slide, findings=findings, pictures=pictures, position=" · ".join(positions))


def whole_slide(screen: Screen) -> dict[str, Any]:
    """With its animations and numbers, and what the page would say of each point at a click."""
    slide, run = _slide(screen), screen.first("runs")
    clicks = {} if "sentences" in screen.cues.hidden else screen.first("clicks") or {}
    kept = "title", "findings", "pictures", "position", "remarks", "marked"
    return {name: getattr(slide, name) for name in kept} | {
        "source": screen.first("sources") or (run.spec.title if run is not None else ""),
        "hidden": screen.cues.hidden,
        "metrics": screen.all("metrics"),
        "tables": [_cells(rows) for rows in screen.all("tables")],
        "captions": screen.all("errors") + screen.all("captions"),
        "clicks": {point: with_names(text, screen.names) for point, text in clicks.items()},
    }


def view_as_html(screen: Screen, adjustments: Mapping[str, Any]) -> str:
    """`adjustments` holds, by a picture's name, the camera, zoom or brushes that the user set."""
    slide = whole_slide(screen)
    slide["pictures"] = [
        picture | {"adjustments": adjustments.get(picture.get("name", ""))}
        for picture in slide["pictures"]
    ]
    title = " · ".join(filter(None, (slide["title"], slide["source"])))
    return slides_as_html(title, [{"opening": slide | {"source": ""}}])


def _cells(rows: "DataFrame") -> dict[str, Any]:
    def shown(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.4g}" if value == value else "–"
        return "–" if value is None else str(value)

    body = [list(map(shown, row)) for row in rows[:_MOST_ROWS].itertuples(index=False)]
    return {"head": list(map(str, rows.columns)), "body": body, "length": len(rows)}
