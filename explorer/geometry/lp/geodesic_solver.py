"""Pulling a chain of points taut on the unit Lp surface, within the positive orthant.

A chain with the least sum of squared links is a discrete geodesic. Each step pulls every node
towards its neighbours within its tangent plane, spreads that pull along the chain as a taut string
would, and drops the nodes back onto the surface.
"""

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import kernel

_MOST_STEPS = 40
_ON_FACE = 1e-7  # a coordinate this small beside the largest lies in a face of the orthant


@kernel
def chain_through(a: Floats, via: Floats, b: Floats, links: int, p: float) -> Floats:
    """The two straight lines from a through `via` to b, dropped onto the surface."""
    chain = np.empty((links + 1, len(a)))
    for i in range(links + 1):
        share = 2 * i / links - 1
        for j in range(len(a)):
            chain[i, j] = abs(share) * (a[j] if share < 0 else b[j]) + (1 - abs(share)) * via[j]
        if 0 < i < links:
            _drop(chain[i], p)
    return chain


@kernel
def doubled(chain: Floats, p: float) -> Floats:
    finer = np.empty((2 * len(chain) - 1, chain.shape[1]))
    for i in range(len(finer)):
        for j in range(chain.shape[1]):
            finer[i, j] = (chain[i // 2, j] + chain[(i + 1) // 2, j]) / 2
        if i % 2:
            _drop(finer[i], p)
    return finer


@kernel
def length(chain: Floats) -> float:
    total = 0.0
    for i in range(1, len(chain)):
        total += np.sqrt(_squared_link(chain, i))
    return total


@kernel
def taut(chain: Floats, p: float, tolerance: float) -> Floats:
    """Shorten until a step gains less than the share `tolerance`. The ends stay."""
    chain, trial, energy, reach = chain.copy(), chain.copy(), _energy(chain), 1.0
    for _ in range(_MOST_STEPS):
        step, lowered = _descent(chain, p), energy
        while lowered >= energy and reach > 1e-3:
            for i in range(1, len(chain) - 1):
                for j in range(chain.shape[1]):
                    trial[i, j] = chain[i, j] + reach * step[i, j]
                _drop(trial[i], p)
            lowered = _energy(trial)
            if abs(lowered - energy) <= 1e-14 * energy:
                return chain
            reach = min(2 * reach, 1.0) if lowered < energy else reach / 4
        if lowered >= energy:
            break
        chain, trial, gain, energy = trial, chain, energy - lowered, lowered
        if gain < tolerance * energy:
            break
    return chain


@kernel
def chain_lengths(a: Floats, b: Floats, p: float, link: float, most_links: int) -> Floats:
    """For each pair of rows, the length of a taut chain whose links are about `link` long."""
    lengths, middle = np.empty(len(a)), np.empty(a.shape[1])
    for k in range(len(a)):
        chord = 0.0
        for j in range(a.shape[1]):
            middle[j] = (a[k, j] + b[k, j]) / 2
            chord += (a[k, j] - b[k, j]) ** 2
        links = min(4 + 2 * int(np.sqrt(chord) / link / 2), most_links)
        lengths[k] = length(taut(chain_through(a[k], middle, b[k], links, p), p, 1e-4))
    return lengths


@kernel
def _squared_link(chain: Floats, i: int) -> float:
    total = 0.0
    for j in range(chain.shape[1]):
        total += (chain[i, j] - chain[i - 1, j]) ** 2
    return total


@kernel
def _energy(chain: Floats) -> float:
    total = 0.0
    for i in range(1, len(chain)):
        total += _squared_link(chain, i)
    return total


@kernel
def _descent(chain: Floats, p: float) -> Floats:
    count, n_obj = chain.shape
    pull, normals, free = (
        np.zeros((count, n_obj)),
        np.zeros((count, n_obj)),
        np.ones((count, n_obj)),
    )
    for i in range(1, count - 1):
        for j in range(n_obj):
            pull[i, j] = chain[i - 1, j] + chain[i + 1, j] - 2 * chain[i, j]
        _tangent_space(chain[i], pull[i], p, normals[i], free[i])
        _flatten(pull[i], normals[i], free[i])
    # Thomas's algorithm for the tridiagonal (-1, 2, -1), whose pivots are (i + 1)/i.
    for i in range(2, count - 1):
        for j in range(n_obj):
            pull[i, j] += pull[i - 1, j] * (i - 1) / i
    for i in range(count - 2, 0, -1):
        for j in range(n_obj):
            pull[i, j] = (pull[i, j] + pull[i + 1, j]) * i / (i + 1)
    for i in range(1, count - 1):
        _flatten(pull[i], normals[i], free[i])
    return pull


@kernel
def _tangent_space(node: Floats, pull: Floats, p: float, normal: Floats, free: Floats) -> None:
    """Write the unit normal at a node, and zero the coordinates that must stay in their face.

    Below p = 1 the surface meets a face of the orthant tangentially. A node on that rim keeps to
    it while it is pulled outwards, and otherwise slides off within the face's plane.
    """
    size = outwards = 0.0
    on_rim, largest = False, max(node.max(), 1e-300)
    for j in range(len(node)):
        if node[j] > _ON_FACE * largest:
            normal[j] = (node[j] / largest) ** (p - 1)
            size += normal[j] ** 2
            outwards += normal[j] * pull[j]
        elif p < 1:
            free[j], on_rim = 0.0, True
        else:
            normal[j] = _ON_FACE ** (p - 1)
            size += normal[j] ** 2
    for j in range(len(node)):
        normal[j] *= 0.0 if on_rim and outwards < 0 else 1 / np.sqrt(max(size, 1.0))


@kernel
def _flatten(vector: Floats, normal: Floats, free: Floats) -> None:
    along = 0.0
    for j in range(len(vector)):
        along += vector[j] * normal[j]
    for j in range(len(vector)):
        vector[j] = (vector[j] - along * normal[j]) * free[j]


@kernel
def _drop(node: Floats, p: float) -> None:
    """Move a node along the diagonal onto the surface, with no coordinate below zero.

    Unlike a ray from the origin, the diagonal never meets the surface at a glancing angle.
    """
    largest = node.max()
    low, high, shift = -largest, 1 - largest, 0.0
    for _ in range(100):
        shift = shift if low < shift <= high else (low + high) / 2
        excess, slope = -1.0, 0.0
        for value in node:
            if value + shift > 0:
                power = (value + shift) ** p
                excess += power
                slope += p * power / (value + shift)
        low, high = (low, shift) if excess > 0 else (shift, high)
        if abs(excess) < 1e-13 or high - low < 1e-11 * (abs(high) + abs(largest)):
            break
        shift = shift - excess / slope if slope > 0 else low
    for j in range(len(node)):
        node[j] = max(node[j] + shift, 0.0)
