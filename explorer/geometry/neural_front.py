"""A front of any shape, as a small neural network from direction to distance.

Yang and Qin, "A two-stage multi-objective optimization algorithm based on estimated Pareto
front", Eq. 12 and 13: a point's direction is f / Σf, and the network predicts Σf.
"""

import warnings
from dataclasses import dataclass
from itertools import pairwise
from math import tanh
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from threadpoolctl import threadpool_limits

from explorer.arrays import Bools, Floats, Ints, NamedArrays, as_points
from explorer.errors import InputError
from explorer.geometry.angles import on_simplex
from explorer.kernels import kernel
from explorer.parameters import whole_number

HIDDEN_LAYERS = (20, 40, 30)
ITERATIONS = 500

_LEAST_SUM = 1e-6  # far from its data the network can predict a surface behind the origin
_FLAT = 1e-12  # a spread this small is rounding noise, and must not be standardised


@dataclass(frozen=True)
class NeuralFront:
    """A surface around the origin. Make one with `fit_neural_front`.

    Attributes:
        points: what it was trained on.
        layers: the number of units in each layer, from the inputs to the one output.
        weights: each layer's matrix, row by row, and then its biases.
    """

    points: Floats
    layers: Ints
    weights: Floats

    def project(self, points: ArrayLike) -> Floats:
        """Where the ray through each point meets the surface."""
        return project_rows(self._checked(points), self.layers, self.weights)

    def radius(self, rays: ArrayLike) -> Floats:
        """The t that puts t × ray on the surface: for a unit ray, the distance from the origin."""
        checked = self._checked(rays)
        sums, reached = np.abs(checked).sum(axis=1), np.abs(self.project(checked)).sum(axis=1)
        return np.divide(reached, sums, out=np.full(len(sums), np.inf), where=sums > 0)

    def errors(self, points: ArrayLike) -> Floats:
        """How far each point is from the surface along its ray."""
        checked = self._checked(points)
        return np.linalg.norm(checked - self.project(checked), axis=1)

    def covers(self, rays: ArrayLike) -> Bools:
        """Which rays pass near a training point. Along the others the surface is a guess."""
        known = KDTree(np.unique(on_simplex(self.points), axis=0))
        # A point's second nearest neighbour is as far as the widest gap beside it.
        gaps = known.query(known.data, k=[min(3, known.n)])[0][:, 0]
        distances, nearest = known.query(on_simplex(self._checked(rays)))
        return distances <= np.clip(gaps[nearest], np.median(gaps), 2 * np.median(gaps)) + _FLAT

    def _checked(self, values: ArrayLike) -> Floats:
        points = np.require(as_points(values, "points"), requirements="W")
        if points.shape[1] != self.layers[0]:
            raise InputError(
                f"This surface has {self.layers[0]} objectives, but the points have "
                f"{points.shape[1]}."
            )
        return points

    def to_arrays(self) -> NamedArrays:
        return {f"network_{name}": value for name, value in vars(self).items()}

    @classmethod
    def recorded_in(cls, model: NamedArrays) -> Self | None:
        """None if the model holds no network."""
        if "network_weights" not in model:
            return None
        front = cls(model["network_points"], model["network_layers"], model["network_weights"])
        # The kernel does not check its indices, and a model can come from a damaged file.
        expected = sum((a + 1) * b for a, b in pairwise(front.layers.tolist()))
        if front.weights.shape != (expected,) or front.layers.min() < 1:
            raise InputError("The recorded network is damaged. Save or download the run again.")
        return front


def fit_neural_front(
    points: ArrayLike, *, iterations: int = ITERATIONS, seed: int = 0
) -> NeuralFront:
    """Fit the surface to normalised points, whose ideal point is the origin.

    Training is by L-BFGS on standardised data, without a penalty. The same points and seed give
    the same surface, however many threads BLAS has.

    >>> arc = np.linspace(0, np.pi / 2, 20)
    >>> circle = fit_neural_front(np.column_stack([np.cos(arc), np.sin(arc)]), iterations=100)
    >>> circle.radius([[0.6, 0.8]]).round(2)
    array([1.])
    """
    data = as_points(points, "points").copy()
    iterations = whole_number("iterations", iterations, 1, 10**6)
    if not data.size:
        raise InputError("A neural front needs at least one point.")
    if data.min() < -1e-9:
        raise InputError(
            "A neural front needs points with no negative entry. Normalise them first."
        )
    inputs, targets = on_simplex(data), data.sum(axis=1)
    centre, spread = inputs.mean(axis=0), inputs.std(axis=0)
    spread[spread < _FLAT] = 1.0
    height, swing = targets.mean(), targets.std()
    standard = (targets - height) / swing if swing > _FLAT * height else np.zeros(len(data))
    budget = iterations if standard.any() else 1
    matrices, biases = _train((inputs - centre) / spread, standard, budget, seed)

    # Fold the standardisation into the first and last layers.
    matrices[0] = matrices[0] / spread[:, None]
    biases[0] = biases[0] - (centre[:, None] * matrices[0]).sum(axis=0)
    matrices[-1], biases[-1] = matrices[-1] * swing, biases[-1] * swing + height
    weights = [part.ravel() for layer in zip(matrices, biases, strict=True) for part in layer]
    return NeuralFront(data, np.array([data.shape[1], *HIDDEN_LAYERS, 1]), np.concatenate(weights))


def _train(
    inputs: Floats, targets: Floats, iterations: int, seed: int
) -> tuple[list[Floats], list[Floats]]:
    """Each layer's matrix, and each layer's biases."""
    from sklearn.exceptions import ConvergenceWarning  # other runs need not wait for the import
    from sklearn.neural_network import MLPRegressor

    network = MLPRegressor(
        hidden_layer_sizes=HIDDEN_LAYERS,
        activation="tanh",
        solver="lbfgs",
        alpha=0.0,
        tol=1e-9,
        max_iter=iterations,
        random_state=seed,
    )
    with threadpool_limits(limits=1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the iterations are a budget
        network.fit(inputs, targets)
    return network.coefs_, network.intercepts_


@kernel
def project_rows(points: Floats, layers: Ints, weights: Floats) -> Floats:
    """`NeuralFront.project`, unchecked. Without BLAS, a row's result is the same in any batch."""
    projections = on_simplex(points)
    values, sums = np.empty(layers.max()), np.empty(layers.max())
    for direction in projections:
        for j in range(len(direction)):
            values[j] = direction[j]
        start = 0
        for layer in range(1, len(layers)):
            fan_in, fan_out = layers[layer - 1], layers[layer]
            for k in range(fan_out):
                sums[k] = weights[start + fan_in * fan_out + k]
            for j in range(fan_in):
                value, row = values[j], weights[start + j * fan_out :]  # so that it vectorises
                for k in range(fan_out):
                    sums[k] += value * row[k]
            for k in range(fan_out):
                values[k] = tanh(sums[k])
            start += (fan_in + 1) * fan_out
        for j in range(len(direction)):
            direction[j] *= max(sums[0], _LEAST_SUM)
    return projections
