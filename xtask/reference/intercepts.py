"""α + iω as the rightmost w where a small root γ meets a large one (docs/asymptotics.md).

This finds branch points, which is what every stored intercept is. It does not look for poles at
γ = 0, or left of the branch points of D.
"""

import numpy as np
from equations import NC, Equations
from numpy.typing import NDArray

Complex = NDArray[np.complex128]

# The roots are followed leftwards along these lines. D branches at Re w ≤ 2 in the built-in sets.
REAL_PARTS = np.arange(8, 2.1, -0.01)
IMAGINARY_PARTS = np.arange(0.02, 2, 0.04)


def matrix_d(equations: Equations, w: Complex) -> Complex:
    """D = (w + √(w² − 4M))/2 at each w, by Heron's iteration for the root."""
    diagonal = w[..., None, None] * np.eye(len(equations.M))
    square = diagonal @ diagonal - 4 * equations.M
    root: NDArray[np.inexact] = diagonal
    for _ in range(8):
        root = (root + np.linalg.solve(root, square)) / 2
    return np.asarray((diagonal + root) / 2, dtype=np.complex128)


def roots_at(equations: Equations, w: Complex) -> Complex:
    """The 2d roots γ of F(w, γ) at each w.

    [(D − γ)(D − C/γ) − S] X = 0 is γ² X = γ [D + D⁻¹(C − S)] X − C X, an eigenproblem for (X, γX).
    """
    D, d = matrix_d(equations, w), len(equations.M)
    companion = np.zeros((*w.shape, 2 * d, 2 * d), dtype=np.complex128)
    companion[..., :d, d:] = np.eye(d)
    companion[..., d:, :d] = -equations.C
    companion[..., d:, d:] = D + np.linalg.inv(D) @ (equations.C - equations.S)
    return np.asarray(np.linalg.eigvals(companion), dtype=np.complex128)


def near_misses(equations: Equations, line: Complex) -> list[tuple[complex, complex]]:
    """Each (w, γ) along a line from large w at which the two kinds of root pass closest."""
    roots = roots_at(equations, line)
    is_large = abs(roots[0]) > abs(line[0]) / 2
    gaps, middles = [], []
    for before, now in zip([roots[0], *roots[:-1]], roots, strict=True):
        is_large = is_large[abs(now[:, None] - before).argmin(axis=1)]
        # A singular C has roots at γ = 0 for every w, which mix with no other.
        small = now[~is_large & (abs(now) > 1e-6)]
        pairs = [(abs(a - b), (a + b) / 2) for a in now[is_large] for b in small]
        gap, middle = min(pairs, key=lambda pair: pair[0], default=(np.inf, 0))
        gaps.append(gap)
        middles.append(middle)
    dips = [n for n in range(1, len(line) - 1) if gaps[n - 1] > gaps[n] < gaps[n + 1]]
    return [(line[n], middles[n]) for n in dips]


def collision(equations: Equations, w: complex, gamma: complex) -> tuple[complex, complex] | None:
    """Newton's method on the squared gap of the two roots nearest γ, which is analytic in w."""
    nudge = 1e-6
    for _ in range(30):
        roots = roots_at(equations, np.array([w, w + nudge]))
        a, b = np.take_along_axis(roots, abs(roots - gamma).argsort(axis=1)[:, :2], axis=1).T
        here, nudged = (a - b) ** 2
        step = nudge * here / (nudged - here)
        w, gamma = w - step, (a[0] + b[0]) / 2
        if not REAL_PARTS[-1] < w.real < REAL_PARTS[0]:
            break
        if abs(step) < 1e-13:
            return w, gamma
    return None


def intercept(equations: Equations) -> dict[str, float]:
    """α and ω, and the limit of ΔG/ΔΣ if both are values of amplitudes."""
    starts = [at for im in IMAGINARY_PARTS for at in near_misses(equations, REAL_PARTS + 1j * im)]
    collisions = filter(None, (collision(equations, *start) for start in starts))
    w, gamma = max(collisions, key=lambda at: at[0].real)
    found = {"alpha": w.real, "omega": abs(w.imag)}

    D = matrix_d(equations, np.array(w))
    kernel = (D - gamma * np.eye(len(D))) @ (D - equations.C / gamma) - equations.S
    X = dict(zip(equations.amplitudes, np.linalg.svd(kernel)[2][-1].conj(), strict=True))
    values = {
        key: sum(weight * X[name] for name, weight in weights.items())
        for key, (kind, weights) in equations.quantities.items()
        if kind == "value"
    }
    if values.keys() >= {"delta_g", "delta_sigma"}:
        ratio = 2 * NC * values["delta_g"] / (equations.nf * values["delta_sigma"])
        found["delta_g_over_delta_sigma"] = ratio.real
    return found
