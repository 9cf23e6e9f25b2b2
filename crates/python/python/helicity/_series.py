"""Fits to a user's own numbers."""

from __future__ import annotations

from numpy.typing import ArrayLike

from helicity._arguments import Path, Table, table
from helicity._call import call
from helicity._results import Result


def fit(
    data: Table | ArrayLike,
    values: ArrayLike | None = None,
    *,
    errors: ArrayLike | None = None,
    method: str | None = None,
    power: float | None = None,
    start: float | None = None,
    end: float | None = None,
    against: str | None = None,
    column: str | int | None = None,
    abscissa: str | int | None = None,
    error_column: str | int | None = None,
    decimal: str | None = None,
    plot: Path | None = None,
) -> Result:
    """Fit k exp(alpha η) cos(omega η + phi) to `values` at η = `data`, or to a table.

    `method` is "paper" for Appendix A (the default), or "asymptotic" for least squares with a power
    of η and 95% error bars. `against="log"` takes the abscissa for x, and fits against ln(1/x).
    Numbers in memory are taken as exact, so for the paper's method they must be evenly spaced.

    >>> import numpy as np
    >>> eta = np.linspace(0, 30, 301)
    >>> round(fit(eta, np.exp(2.3 * eta) * np.cos(0.47 * eta)).omega, 3)
    0.47
    """
    keywords = dict(locals(), data=None, values=None, errors=None)
    if values is None:
        if errors is not None:
            raise ValueError("errors needs values: name a table's errors with error_column")
        return call("fit", keywords, file=table("data", data))
    columns = {"eta": data, "values": values}
    if errors is not None:
        columns["errors"], keywords["error_column"] = errors, "errors"
    return call("fit", keywords, file=table("data", columns), abscissa="eta", column="values")


def extrapolate(
    data: Table | ArrayLike | None,
    eta_max: ArrayLike | None = None,
    values: ArrayLike | None = None,
    *,
    variables: str | None = None,
    column: str | int | None = None,
    step_column: str | int | None = None,
    eta_max_column: str | int | None = None,
    decimal: str | None = None,
    plot: Path | None = None,
) -> Result:
    """Extrapolate to zero step and infinite range, and give the `value` and its `error`.

    `data` is a table with the columns step, eta_max and a value. With `values` it is the steps, and
    either it or `eta_max` may be None.

    >>> round(extrapolate([0.1, 0.2, 0.4], values=[2.35, 2.8, 4.0], variables="step").value, 9)
    2.0
    """
    keywords = dict(locals(), data=None, eta_max=None, values=None)
    if values is None and eta_max is None:
        return call("extrapolate", keywords, file=table("data", data))
    given = {"step": data, "eta_max": eta_max, "values": values}
    columns = {name: cells for name, cells in given.items() if cells is not None}
    return call("extrapolate", keywords, file=table("data", columns), column="values")
