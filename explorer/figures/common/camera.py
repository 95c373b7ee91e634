"""plotly's camera. A scene is a cube of side 1 around the origin, whatever its axes' ranges."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, Self

import numpy as np

from explorer.arrays import Floats

Vector = tuple[float, ...]

HALF_HEIGHT = float(np.tan(np.pi / 8))  # of the picture, at a depth of 1
USUAL_SIDE = 1.5, 0.85, 0.63
CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_ABOVE, _BELOW = 0.97 * HALF_HEIGHT, 0.92 * HALF_HEIGHT  # the numbers stand under the cube
_ELEVATIONS = np.radians([15, 45])


@dataclass(frozen=True)
class Camera:
    eye: Vector = (1.25, 1.25, 1.25)
    center: Vector = (0.0, 0.0, 0.0)
    up: Vector = (0.0, 0.0, 1.0)

    @classmethod
    def of(cls, scene: dict[str, Any]) -> Self:
        given = scene.get("camera", {})
        parts = (name for name in ("eye", "center", "up") if given.get(name))
        return cls(**{name: tuple(given[name].get(axis, 0) for axis in "xyz") for name in parts})

    def settings(self) -> dict[str, Any]:
        parts = {"eye": self.eye, "center": self.center}
        return {name: dict(zip("xyz", part, strict=True)) for name, part in parts.items()}

    @cached_property
    def basis(self) -> Floats:
        """Unit vectors to the right, upwards and forwards."""
        forward = np.subtract(self.center, self.eye)
        right = np.cross(forward, self.up)
        return np.array([v / np.linalg.norm(v) for v in (right, np.cross(right, forward), forward)])

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Places in the picture, and depths. What is behind the camera has no place."""
        seen = (points - self.eye) @ self.basis.T
        return seen[..., :2] / np.where(seen[..., 2:] > 1e-3, seen[..., 2:], np.nan), seen[..., 2]


@lru_cache(maxsize=32)
def framing(side: Vector) -> Camera:
    """The nearest camera on that side of the cube that sees it from top to bottom."""
    _, up, forward = Camera(side).basis
    above = (CORNERS @ (up - _ABOVE * forward)).max()
    below = (CORNERS @ (-up - _BELOW * forward)).max()
    distance = (above + below) / (_ABOVE + _BELOW)
    lift = above - _ABOVE * distance
    eye = lift * up - distance * forward
    # It aims at the upright axis, about which a drag turns the scene.
    return Camera(tuple(eye.round(3).tolist()), (0.0, 0.0, round(float(lift / up[2]), 3)))


def broad_side(points: Floats) -> Vector:
    """The side from which points in the cube look widest, as far as its axes stay legible."""
    if len(points) < 4:
        return USUAL_SIDE
    normal = np.linalg.eigh(np.cov(points.T))[1][:, 0]
    x, y, z = normal if normal @ (0.01, 0.01, 1) > 0 else -normal
    quarter, within = divmod(np.arctan2(y, x), np.pi / 2)
    # Straight along an axis its numbers would pile up, and on a diagonal near hides far.
    azimuth = quarter * np.pi / 2 + np.radians(35 if within < np.radians(50) else 55)
    return (
        float(np.cos(azimuth)),
        float(np.sin(azimuth)),
        float(np.tan(np.arcsin(z).clip(*_ELEVATIONS))),
    )
