"""Solutions of the evolution equations, and what follows from them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helicity import _arguments
from helicity._arguments import Equations, Initial, Names, Path, Progress
from helicity._call import call
from helicity._points import Points
from helicity._posterior import Parameters, source
from helicity._results import Response, Result


def solve(
    *,
    equations: Equations | None = None,
    nf: ArrayLike | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    lambda_qcd: float | None = None,
    lambda2: float | None = None,
    initial: Initial | None = None,
    alpha_s: float | None = None,
    eta_max: float | None = None,
    step: float | None = None,
    tolerance: float | None = None,
    s10: float | None = None,
    eta: float | None = None,
    plane: bool | None = False,
    threads: int | None = None,
    output: Path | None = None,
    plot: Path | None = None,
    progress: Progress | None = False,
) -> Result:
    """Solve for the amplitudes along the line at `s10` (0 by default) or at `eta`.

    The result has `eta` and `amplitudes`. With a `tolerance` it is the continuum limit, and has
    `errors`. Otherwise it is the solution at `step`, and has `step_error`. With `plane` it is a
    `Plane` at `step`. `output` saves the plane as .npz, or the line as .csv, .json or .txt.

    >>> line = solve(eta_max=5, step=1, tolerance=1e-8)
    >>> print(f"{line['Q'][-1]:.3f}")
    -7522.107
    >>> solve(eta_max=2, initial=lambda s10, eta: 1 + eta**2, plane=True)["G"].shape
    (21, 21)
    """
    return call("solve", locals())


def distribution(
    x: ArrayLike | None = None,
    q2: ArrayLike | None = None,
    *,
    quantity: Names | None = None,
    equations: Equations | None = None,
    nf: ArrayLike | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    lambda_qcd: float | None = None,
    lambda2: float | None = None,
    alpha_s: float | None = None,
    x_start: float | None = None,
    delta_g_prefactor: str | None = None,
    initial: Initial | None = None,
    parameters: Parameters | None = None,
    x_min: float | None = None,
    x_max: float | None = None,
    joint: bool | None = False,
    times_x: bool | None = False,
    tolerance: float | None = None,
    step: float | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    plot: Path | None = None,
    progress: Progress | None = False,
) -> Result:
    """Compute distributions at `x` and `q2`, which broadcast. Several `nf` add an axis in front.

    `quantity` is any of "delta_sigma", "delta_g", "spin", "delta_u_plus", "delta_u_minus",
    "delta_u" and "delta_ubar" (and d, s), "delta_q_minus", "g1_p", "g1_n", "g1_d" and "g1_he3",
    or one that the set names. Each comes with its numerical `_error`, and with `x_min` has an entry
    in `moments`. The model is kps with α_s = 0.25, from x = 1.

    `parameters` is a posterior or its replicas, which bring their model, or a table or array with
    a row for each replica. It adds `_sigma`, and with `joint=True` the covariance of it all.

    >>> model = dict(equations="ctt", coupling="running")
    >>> print(f"{distribution(1e-3, 10, quantity='g1_p', **model).g1_p:.3f}")
    -87.837
    >>> distribution([1e-3, 1e-4, 1e-5], [[2], [10]]).delta_sigma.shape
    (2, 3)
    """
    keywords = dict(locals())
    points = Points(x, q2, nf)
    given = None if parameters is None else source("parameters", parameters)
    return points.restore(call("distribution", keywords, **points.flags, parameters=given))


def response(
    x: ArrayLike,
    q2: ArrayLike | None = None,
    *,
    quantity: Names | None = None,
    equations: Equations | None = None,
    nf: float | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    lambda_qcd: float | None = None,
    lambda2: float | None = None,
    alpha_s: float | None = None,
    x_start: float | None = None,
    delta_g_prefactor: str | None = None,
    x_min: float | None = None,
    x_max: float | None = None,
    tolerance: float | None = None,
    step: float | None = None,
    threads: int | None = None,
    progress: Progress | None = False,
) -> Response:
    """Compute the matrix of `quantity` at each point against each coefficient.

    Each amplitude starts from c + a·η + b·s10, so the matrix times the coefficients is the
    quantity. That is "delta_sigma" by default, and a list of quantities adds an axis in front.
    With `x_min`, its `moments` are the same for the integral over x, at each different Q².

    >>> model = dict(equations="ctt", coupling="running", x_start=0.1)
    >>> matrix = response([0.01, 0.001], 10, quantity="g1_p", **model)
    >>> matrix.shape, matrix.parameters[:3]
    ((2, 15), ['Q_u', 'Q_u_eta', 'Q_u_s10'])
    """
    # The command gives every quantity by default, but this function returns a single matrix.
    quantity = "delta_sigma" if quantity is None else quantity
    keywords = dict(locals())
    points = Points(x, q2, None)
    found = call("response", keywords, **points.flags)
    # A set's own names keep their case in the result, and are matched in any.
    known = {key.lower(): key for key in found}
    names = _arguments.names("quantity", quantity)
    keys = [known[name.strip().lower().replace("-", "_")] for name in names]

    def matrices(record: Any, shaped: Callable[[Any], Any]) -> Response:
        def stacked(suffix: str) -> Any:
            each = [shaped(record[key + suffix]) for key in keys]
            return each[0] if isinstance(quantity, str) and len(each) == 1 else np.stack(each)

        matrix: Response = stacked("").view(Response)
        matrix.parameters, matrix.warnings = found.parameters, found.warnings
        matrix.error, matrix.moments = stacked("_error") if step is None else None, None
        return matrix

    values = matrices(found, points.shaped)
    if x_min is not None:
        has_axis = q2 is not None and np.ndim(q2) > 0
        values.moments = matrices(found.moments, lambda rows: rows if has_axis else rows[0])
    return values


def intercept(
    *,
    equations: Equations | None = None,
    nf: ArrayLike | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    initial: Initial | None = None,
    alpha_s: float | None = None,
) -> Result:
    """Find the exact growth, k η^(−power) exp(alpha η) cos(omega η + phi).

    `alpha` and `omega` are in units of κ = √(α_s N_c/2π), and `alpha_h`, `omega_h` and `period` are
    for ln(1/x). Several `nf` give arrays.

    >>> intercept(nf=[2, 3, 6]).omega.round(4)
    array([0.3606, 0.4699, 0.7537])
    """
    return call("intercept", locals())


def equations(name: Equations | None = None) -> Result:
    """List the built-in equation sets, or give one as a dict to edit and pass as `equations`.

    >>> mine = equations("kps-large-nc")
    >>> mine["S"] = [[2]]
    >>> round(intercept(equations=mine).alpha, 4)
    2.1213
    """
    found = call("equations", locals())
    return found if name is None else Result(found["set"])
