"""The Gaussian posterior of the initial condition, given data/g1.csv (docs/inference.md)."""

import csv
from collections.abc import Sequence

import numpy as np
from distributions import at_running_coupling
from equations import ROOT, Array, Equations


def measurements(x_start: float, q2_min: float) -> list[dict[str, str]]:
    """The rows that pass the cuts."""
    lines = (ROOT / "data/g1.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [row for row in rows if float(row["x"]) < x_start and float(row["q2"]) > q2_min]


def fit(
    equations: Equations,
    points: Sequence[tuple[float, float]],
    x_start: float,
    q2_min: float,
    prior: float,
) -> dict[str, Array]:
    """The fit's summary, and the mean and σ of every quantity at each (x, Q²)."""
    rows = measurements(x_start, q2_min)
    x, q2, y, stat, sys, norm = (
        np.array([float(row[key]) for row in rows])
        for key in ("x", "q2", "g1", "stat", "sys", "norm")
    )
    count = 3 * len(equations.amplitudes)
    each_coefficient = np.eye(count).reshape(count, -1, 3)
    everywhere = [*zip(x, q2, strict=True), *points]
    responses = at_running_coupling(equations, each_coefficient, everywhere, x_start)
    R = np.array([responses[f"g1_{row['target']}"][n] for n, row in enumerate(rows)])

    # A normalisation error is a fraction of the fitted values, so it is iterated with them.
    groups = [(row["experiment"], row["target"]) for row in rows]
    is_shared = np.array([[a == b for a in groups] for b in groups])
    fitted = y
    for _ in range(100):
        shared = is_shared * np.outer(norm * fitted, norm * fitted)
        W = np.linalg.inv(np.diag(stat**2 + sys**2) + shared)
        covariance = np.linalg.inv(R.T @ W @ R + np.eye(count) / prior**2)
        mean = covariance @ R.T @ W @ y
        fitted = R @ mean

    found = {
        "points": np.array(len(rows)),
        "chi2": (fitted - y) @ W @ (fitted - y),
        "constrained": np.trace(R @ covariance @ R.T @ W),
    }
    for key, response in responses.items():
        wanted = response[len(rows) :]
        found[key] = wanted @ mean
        found[f"{key}_sigma"] = np.sqrt(np.diag(wanted @ covariance @ wanted.T))
    return found
