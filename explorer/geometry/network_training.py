"""Fitting a small tanh network by least squares, with SciPy's L-BFGS.

The weights are those of scikit-learn's `MLPRegressor`, to the last bit. With a hundred points its
checks take longer than the arithmetic, and importing it would halt a live run for a second.
"""

from itertools import pairwise

import numpy as np
import scipy
from threadpoolctl import threadpool_limits

from explorer.arrays import Floats
from explorer.kernels import lean_kernel

Layers = tuple[list[Floats], list[Floats]]
"""Each layer's matrix, and each layer's biases."""


def train(
    inputs: Floats, targets: Floats, hidden: tuple[int, ...], iterations: int, seed: int
) -> Layers:
    """The output is linear. The iterations are a budget, and are usually spent."""
    loss = _Loss(inputs, targets, list(pairwise([inputs.shape[1], *hidden, 1])))
    random = np.random.RandomState(seed)
    for matrix, biases in zip(*loss.layers, strict=True):
        limit = np.sqrt(6 / sum(matrix.shape))  # Glorot and Bengio 2010, Eq. 16
        for part in (matrix, biases):
            part[:] = random.uniform(-limit, limit, part.shape)
    minimize = scipy.optimize.minimize  # imported before the limit, which must reach its BLAS
    options = {"maxiter": iterations, "gtol": 1e-9}
    with threadpool_limits(limits=1):
        found = minimize(
            loss, loss.weights.copy(), method="L-BFGS-B", jac=loss.gradient, options=options
        )
    loss.weights[:] = found.x
    return loss.layers


class _Loss:
    """Half the mean squared error, and its gradient. `layers` are views of `weights`."""

    def __init__(self, inputs: Floats, targets: Floats, shapes: list[tuple[int, int]]) -> None:
        self._inputs, self._targets = inputs, targets[:, None]
        self.weights, self.layers = _in_one_vector(shapes)
        self._gradient, self._slopes = _in_one_vector(shapes)

    def __call__(self, weights: Floats) -> float:
        self.weights[:] = weights
        (matrices, biases), (matrix_slopes, bias_slopes) = self.layers, self._slopes
        seen = [self._inputs]
        for matrix, bias in zip(matrices, biases, strict=True):
            sums = seen[-1].dot(matrix)  # `@` takes longer to start
            _add_to_rows(sums, bias)
            seen.append(sums if matrix is matrices[-1] else np.tanh(sums, out=sums))
        delta = errors = seen.pop() - self._targets
        bias_slopes[-1][:] = errors.sum()
        for layer in reversed(range(len(matrices))):
            seen[layer].T.dot(delta, out=matrix_slopes[layer])
            if layer:
                delta = delta.dot(matrices[layer].T)
                _back_through_tanh(delta, seen[layer], bias_slopes[layer - 1])
        return (errors**2).sum() / len(errors) / 2

    def gradient(self, weights: Floats) -> Floats:
        """L-BFGS asks for it after the loss, at the same weights."""
        return self._gradient / len(self._targets)


@lean_kernel
def _add_to_rows(sums: Floats, bias: Floats) -> None:
    """`sums += bias`, without NumPy's start-up for each short row."""
    for row in range(len(sums)):
        for unit in range(len(bias)):
            sums[row, unit] += bias[unit]


@lean_kernel
def _back_through_tanh(delta: Floats, outputs: Floats, totals: Floats) -> None:
    """Multiply `delta` by the slope of tanh, and sum its columns into `totals`."""
    for unit in range(len(totals)):
        totals[unit] = 0.0
    for row in range(len(delta)):
        for unit in range(len(totals)):
            delta[row, unit] *= 1 - outputs[row, unit] ** 2
            totals[unit] += delta[row, unit]


def _in_one_vector(shapes: list[tuple[int, int]]) -> tuple[Floats, Layers]:
    ends = np.cumsum([rows * columns for rows, columns in shapes] + [each[1] for each in shapes])
    vector = np.empty(ends[-1])
    parts = np.split(vector, ends[:-1])
    matrices = [part.reshape(shape) for part, shape in zip(parts, shapes, strict=False)]
    return vector, (matrices, parts[len(shapes) :])
