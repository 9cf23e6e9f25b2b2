"""Recomputes the reference values that the Rust tests store, and fails if one differs.

    python xtask/reference/check.py

This program needs only NumPy. It follows the formulas in docs/, and shares with the crates nothing
but the equation sets' files and data/g1.csv.
"""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import continuum
import distributions
import inference
import intercepts
import numpy as np
import solvers
from equations import FLAVORS, ROOT, Array, Equations, load, with_flavors

# One case of a file. Its inputs are popped as they are used, so all that is left is compared: a
# stored value cannot be passed over, or reach the calculation.
Row = dict[str, Any]


@dataclass(frozen=True)
class Difference:
    """How far one stored number is from ours, and how far it may be."""

    name: str
    size: float
    allowed: float


def compare(
    stored: Row, found: Mapping[str, Any], allowed: float, relative: bool = True
) -> Iterator[Difference]:
    for key, numbers in stored.items():
        pairs = zip(np.ravel(numbers), np.ravel(found[key]), strict=True)
        for n, (theirs, ours) in enumerate(pairs):
            scale = abs(ours) if relative else 1
            yield Difference(
                f"{key}[{n}] = {theirs}, not {ours}", abs(ours - theirs) / scale, allowed
            )


def initial_condition(equations: Equations, named: dict[str, list[float]]) -> Array:
    """One case for the solvers. An amplitude that is not named starts from zero."""
    initial = np.zeros((1, len(equations.amplitudes), 3))
    for name, coefficients in named.items():
        initial[0, equations.amplitudes.index(name)] = coefficients
    return initial


def check_solution(row: Row) -> Iterator[Difference]:
    equations = load(row.pop("equations"), row.pop("nf"), row.pop("ir_cutoff"))
    initial = initial_condition(equations, row.pop("initial"))
    h, eta_max, s10, eta = (row.pop(key) for key in ("step", "eta_max", "s10", "eta"))
    if row.pop("continuum"):
        line, _ = continuum.solve(equations, initial, [(s10, at - s10) for at in eta])
        allowed = 1e-7
    else:
        X = solvers.first_order(equations, initial, h, round(eta_max / h))
        line = np.array([X[round(at / h), round((at - s10) / h)] for at in eta])
        allowed = 1e-11
    stored = row.pop("amplitudes") | row
    return compare(stored, dict(zip(equations.amplitudes, line.T, strict=True)), allowed)


def check_distribution(row: Row) -> Iterator[Difference]:
    equations = load(row.pop("equations"), row.pop("nf"), row.pop("ir_cutoff"))
    initial = initial_condition(equations, row.pop("initial"))
    scales = {key: row.pop(key) for key in ("x", "q2", "alpha_s", "lambda2")}
    return compare(row, distributions.at_fixed_coupling(equations, initial, **scales), 1e-6)


def check_running(row: Row) -> Iterator[Difference]:
    equations = with_flavors(load(row.pop("equations"), len(FLAVORS)))
    initial = initial_condition(equations, row.pop("initial"))
    q2 = row.pop("q2")
    points = [(x, q2) for x in row.pop("x")]
    model = {key: row.pop(key) for key in ("x_start", "lambda_qcd", "lambda2")}
    found = distributions.at_running_coupling(equations, initial, points, **model)
    return compare(row, found, 1e-7)


def check_intercept(row: Row) -> Iterator[Difference]:
    found = intercepts.intercept(load(row.pop("equations"), row.pop("nf")))
    # The file has only six decimals of this ratio, so those are what must agree.
    if "delta_g_over_delta_sigma" in found:
        found["delta_g_over_delta_sigma"] = round(found["delta_g_over_delta_sigma"], 6)
    return compare(row, found, 1e-9, relative=False)


def check_fit(row: Row) -> Iterator[Difference]:
    equations = with_flavors(load(row.pop("equations"), len(FLAVORS)))
    q2 = row.pop("q2")
    points = [(x, q2) for x in row.pop("x")]
    settings = {key: row.pop(key) for key in ("x_start", "q2_min", "prior")}
    return compare(row, inference.fit(equations, points, **settings), 1e-5)


FILES: dict[str, Callable[[Row], Iterator[Difference]]] = {
    "crates/evolution/tests/data/solutions.json": check_solution,
    "crates/distributions/tests/data/distributions.json": check_distribution,
    "crates/distributions/tests/data/running.json": check_running,
    "crates/asymptotics/tests/data/intercepts.json": check_intercept,
    "crates/inference/tests/data/fits.json": check_fit,
}


def check_file(path: str) -> bool:
    """Prints the file's line, and each value that differs. Returns whether all agree."""
    rows = json.loads((ROOT / path).read_text(encoding="utf-8"))
    sizes: dict[float, list[float]] = {}
    mismatches = 0
    for case, row in enumerate(rows, start=1):
        for difference in FILES[path](row):
            sizes.setdefault(difference.allowed, []).append(difference.size)
            # Written this way round so that a NaN fails.
            if not difference.size <= difference.allowed:
                mismatches += 1
                print(f"{path}, case {case}: {difference.name}", file=sys.stderr)
    agrees = bool(sizes) and mismatches == 0
    summary = "; ".join(
        f"{len(each)} values, worst difference {np.max(each):.1e} (allowed {allowed:.0e})"
        for allowed, each in sizes.items()
    )
    print(f"{'ok' if agrees else 'FAILED'} {path}: {summary or 'no values'}", flush=True)
    return agrees


if __name__ == "__main__":
    results = [check_file(path) for path in FILES]
    sys.exit(0 if all(results) else 1)
