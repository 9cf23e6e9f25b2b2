"""The two recursions of docs/method.md, on the grid η = j h, u = U h.

Both return X[j, U, case, amplitude]. `initial[case, amplitude]` holds the c, a and b of
X0 = c + a η + b s10, so that one run solves several initial conditions. A row of V is kept as
V[U, u], where U = j − i stands for the diagonal i: it rises by one from each row to the next.
"""

from collections.abc import Callable

import numpy as np
from equations import Array, Equations

Coupling = Callable[[Array], Array]


def initial_plane(equations: Equations, initial: Array, h: float, size: int) -> Array:
    """X0[j, U], which a cutoff makes zero for s10 < 0."""
    j, U = np.indices((size + 1, size + 1))[..., None, None]
    X0 = initial[..., 0] + initial[..., 1] * j * h + initial[..., 2] * (j - U) * h
    return np.where((j >= U) | (not equations.ir_cutoff), X0, 0.0)


def times(matrix: Array, vectors: Array) -> Array:
    """The matrix applied to the last axis. NumPy is much faster at one flat product."""
    return (vectors.reshape(-1, len(matrix)) @ matrix.T).reshape(vectors.shape)


def first_order(equations: Equations, initial: Array, h: float, size: int) -> Array:
    """The direct solver, which is Eq. 23 of arXiv:2005.07285."""
    X0 = initial_plane(equations, initial, h, size)
    X = X0.copy()
    V = np.repeat(X0[0, :, None], size + 1, axis=1)
    for j in range(1, size + 1):
        last = j if equations.ir_cutoff else size
        U = np.arange(1, last + 1)
        delta = X0[j, U] - X0[j - 1, U - 1]
        A = times(equations.M, V[:last, :last]) + times(equations.S, X[j - 1, :last])
        V[U, :last] = V[:last, :last] + delta[:, None] + h**2 * A.cumsum(axis=1)

        # The formula for X is that for V at u = U − 1, and the terms in C and B.
        larger = h**2 * times(equations.C, X[:j].sum(axis=0))
        X[j, 0] += larger[0]
        X[j, U] = V[U, U - 1] + larger[U] + h**2 * times(equations.B, X[j - 1, U - 1])
        V[0, 0], V[U, U] = X[j, 0], X[j, U]
    return X


def second_order(
    equations: Equations, initial: Array, h: float, size: int, coupling: Coupling
) -> Array:
    """The second-order solver, with the coupling as a function of the dipole's size."""
    X0 = initial_plane(equations, initial, h, size)
    X = X0.copy()
    V = np.repeat(X0[0, :, None], size + 1, axis=1)
    F = np.zeros_like(V)
    L = np.zeros_like(X)
    for j in range(size + 1):
        last = j if equations.ir_cutoff else size
        alpha = coupling(h * (j - np.arange(last + 1.0)))
        if j > 0:
            # All that earlier rows give. It is the same for u = U as for u = U − 1.
            delta = X0[j, 1 : last + 1] - X0[j - 1, :last]
            earlier = F[:last, :last].cumsum(axis=1) - F[:last, :1]
            V[1 : last + 1, :last] = V[:last, :last] + delta[:, None] + h**2 / 2 * earlier
            U = np.arange(1, last + 1)
            V[0, 0], V[U, U] = X0[j, 0], V[U, U - 1]

        # Σ_{u' < u} F[j, u'] on each diagonal, which each u needs from those before it.
        in_row = np.zeros_like(X[j, : last + 1])
        for u in range(last + 1):
            reached = slice(u, last + 1)
            if j > 0 and u > 0:
                V[reached, u] += h**2 / 2 * in_row[reached]
                first_row = u - 1 if equations.ir_cutoff else 0
                larger = L[:j, u].sum(axis=0) + L[first_row + 1 : j, u - 1].sum(axis=0)
                V[u, u] += h**2 / 2 * larger
            X[j, u] = V[u, u]
            L[j, u] = alpha[u] * times(equations.C, X[j, u])
            F[reached, u] = alpha[u] * (
                times(equations.M, V[reached, u]) + times(equations.S, X[j, u])
            )
            in_row[reached] += F[reached, u]
    return X
