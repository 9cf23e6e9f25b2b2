"""Distributions and g1 from the amplitudes (docs/equations.md and docs/running.md)."""

from collections.abc import Sequence
from math import log, pi, sqrt

import numpy as np
from continuum import solve
from equations import FLAVORS, NC, Array, Equations

CHARGES_SQUARED = {"p": (4 / 9, 1 / 9, 1 / 9), "n": (1 / 9, 4 / 9, 1 / 9)}
DEUTERON_D_STATE = 0.05


def combine(
    equations: Equations, weights: dict[str, float], amplitudes: Array, flavor: str = ""
) -> Array:
    """A weighted sum over the last axis, with the quark amplitudes of one flavour if named."""
    row = np.zeros(len(equations.amplitudes))
    for name, weight in weights.items():
        is_flavored = flavor and name in equations.quarks
        row[equations.amplitudes.index(f"{name}_{flavor}" if is_flavored else name)] = weight
    return amplitudes @ row


def at_fixed_coupling(
    equations: Equations, initial: Array, x: float, q2: float, alpha_s: float, lambda2: float
) -> dict[str, Array]:
    """ΔΣ, and ΔG if the set has it, for each case of `initial`."""
    kappa = sqrt(alpha_s * NC / (2 * pi))
    values, integrals = solve(equations, initial, [(kappa * log(q2 / lambda2), -kappa * log(x))])
    amplitudes = {"value": values[0], "integral": integrals[0]}
    units = {"delta_sigma": equations.nf, "delta_g": 2 * NC}
    return {
        key: units[key] / (alpha_s * pi**2) * combine(equations, weights, amplitudes[kind])
        for key, (kind, weights) in equations.quantities.items()
        if key in units
    }


def strip(initial: Array, eta: Array, y0: float) -> Array:
    """∬ X0 over 0 ≤ u' ≤ y0 and u' ≤ η' ≤ η, where the evolution has not started."""
    area = eta * y0 - y0**2 / 2
    of_eta = eta**2 * y0 / 2 - y0**3 / 6
    of_s10 = (eta**3 - (eta - y0) ** 3) / 6
    return np.tensordot(np.array([area, of_eta, of_s10]), initial, axes=(0, 2))


def at_running_coupling(
    equations: Equations,
    initial: Array,
    points: Sequence[tuple[float, float]],
    x_start: float,
    lambda_qcd: float = 0.241,
    lambda2: float = 1.0,
) -> dict[str, Array]:
    """Every quantity as [point, case] at each (x, Q²), for a set with its flavours written out."""
    c = sqrt(NC / (2 * pi))
    beta2 = (11 * NC - 2 * equations.nf) / (12 * pi)

    def coupling(s: Array) -> Array:
        return 1 / (beta2 * (s / c + log(4 * lambda2 / lambda_qcd**2)))

    x, q2 = np.array(points).T
    s10, u, y0 = c * np.log(q2 / lambda2), -c * np.log(x), -c * log(x_start)

    # The solver counts η and u from y0, which adds a y0 to the constant of X0.
    shifted = initial.copy()
    shifted[..., 0] += y0 * initial[..., 1]
    values, integrals = solve(equations, shifted, list(zip(s10, u - y0, strict=True)), coupling)
    amplitudes = {
        "value": values / (coupling(s10)[:, None, None] * pi**2),
        "integral": (integrals + strip(initial, s10 + u, y0)) / pi**2,
    }

    def read(key: str, flavor: str = "") -> Array:
        kind, weights = equations.quantities[key]
        return combine(equations, weights, amplitudes[kind], flavor)

    if "delta_q_minus" in equations.quantities:
        return {"delta_q_minus": read("delta_q_minus")}

    found = {f"delta_{flavor}_plus": read("delta_sigma", flavor) for flavor in FLAVORS}
    found["delta_sigma"] = np.sum(list(found.values()), axis=0)
    found["delta_g"] = 2 * NC * read("delta_g")
    in_g1 = [read("g1" if "g1" in equations.quantities else "delta_sigma", f) for f in FLAVORS]
    for target, charges in CHARGES_SQUARED.items():
        found[f"g1_{target}"] = np.tensordot(charges, in_g1, axes=1) / 2
    found["g1_d"] = (1 - 1.5 * DEUTERON_D_STATE) * (found["g1_p"] + found["g1_n"]) / 2
    return found
