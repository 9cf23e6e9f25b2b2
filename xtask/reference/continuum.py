"""Amplitudes and their integrals at any point with s10 ≥ 0, in the limit of zero step."""

from collections.abc import Sequence

import numpy as np
from equations import Array, Equations
from solvers import Coupling, second_order

STEPS = 1 / np.array([4, 6, 8, 12, 16, 20])
STENCIL = 10


def lagrange(nodes: Array, at: float) -> Array:
    """The weight of each node in the polynomial through all of them."""
    others = [np.delete(nodes, n) for n in range(len(nodes))]
    return np.array([np.prod((at - rest) / (nodes[n] - rest)) for n, rest in enumerate(others)])


def stencil(at: float) -> range:
    """The nodes around a position, which stay clear of the kinks at u = 0 and s10 = 0."""
    if at < 0:
        raise ValueError(f"a point lies {-at} steps outside s10 ≥ 0 and u ≥ 0")
    first = max(0, int(at) - STENCIL // 2 + 1)
    return range(first, first + STENCIL)


def interpolate(plane: Array, i: float, U: float) -> Array:
    """The plane [j, U] on the diagonal i = j − U, where neither need be a whole number."""
    across, along = np.array(stencil(i)), np.array(stencil(U))
    weights = np.outer(lagrange(across, i), lagrange(along, U))
    return np.tensordot(weights, plane[across[:, None] + along, along], axes=2)


def integrate(X: Array, h: float, ir_cutoff: bool) -> Array:
    """∬ X over [0, η] × [0, u] at each node, by the second-order solver's rule for a cell."""
    cells = np.zeros_like(X)
    cells[1:, 1:] = h**2 / 2 * (X[1:, :-1] + X[:-1, 1:])
    if ir_cutoff:
        cells[np.triu_indices(len(X), 1)] = 0
    return cells.cumsum(axis=0).cumsum(axis=1)


def solve(
    equations: Equations,
    initial: Array,
    points: Sequence[tuple[float, float]],
    coupling: Coupling = np.ones_like,
) -> tuple[Array, Array]:
    """X and ∬ X as [point, case, amplitude] at each (s10, u), by Richardson extrapolation in h²."""
    on_grids = []
    for h in STEPS:
        size = max(stencil(s10 / h)[-1] + stencil(u / h)[-1] for s10, u in points)
        X = second_order(equations, initial, h, size, coupling)
        planes = X, integrate(X, h, equations.ir_cutoff)
        on_grids.append([[interpolate(f, s10 / h, u / h) for s10, u in points] for f in planes])
    values, integrals = np.tensordot(lagrange(STEPS**2, 0), np.array(on_grids), axes=1)
    return values, integrals
