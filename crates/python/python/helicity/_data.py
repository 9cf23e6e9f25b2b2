"""Evolution joined to data: a polarized PDF, or measurements of g1 and asymmetries."""

from __future__ import annotations

import os

from numpy.typing import ArrayLike

from helicity._arguments import Equations, Initial, Names, Path, Progress, Table, table
from helicity._call import call
from helicity._points import Points
from helicity._posterior import Parameters, Posterior, Priors, priors, source
from helicity._results import Result
from helicity._tables import Fragmentation, Matrices, Roles, Tables


def match(
    pdf: Table | None = None,
    *,
    q2: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    x_min: float | None = None,
    equations: Equations | None = None,
    nf: ArrayLike | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    alpha_s: float | None = None,
    alpha: float | None = None,
    omega: float | None = None,
    flavors: Names | None = None,
    column: str | int | None = None,
    values: str | None = None,
    factor: float | None = None,
    abscissa: str | int | None = None,
    decimal: str | None = None,
    curve: bool | None = False,
    plot: Path | None = None,
    progress: Progress | None = False,
) -> Result:
    """Join the small-x form to a PDF at `x0`, and integrate ΔΣ from `x_min` to give `moment`.

    `pdf` is an LHAPDF6 set or DSSV grid, or a table of x and x_delta_sigma. The default is DSSV14
    at Q² = 10 GeV². Several `nf`, `q2` or `x0` give flat arrays, with a row for each combination.

    >>> match(x0=[0.01, 0.001]).moment.round(2)
    array([0.12, 0.26])
    """
    return call("match", dict(locals()), pdf=None if pdf is None else table("pdf", pdf))


def data(
    data: Tables | None = None,
    *,
    planned: Tables | None = None,
    observable: str | None = None,
    target: str | None = None,
    columns: Roles | None = None,
    covariance: Matrices | None = None,
    correlation: Matrices | None = None,
    exclude: Names | None = None,
    decimal: str | None = None,
) -> Result:
    """Read tables of measurements, and say what each column and comment was taken for.

    `data` is "built-in" (the default), a table, a folder, or a list of those. HEPData's and JAM's
    files are read as they are. Any other table has the columns x, q2, target, g1, and stat and sys
    or else error. A row whose value is missing or NaN is planned, and so is every row of `planned`.

    `columns` gives roles by name, as {"y": "g1p"}. `covariance` and `correlation` are a file or a
    square array, or a dict of those by the name of their table.

    The result has `readings` and `measurements`, and is itself a table that `infer` takes.

    >>> found = data(exclude="SMC")
    >>> found.points, found.readings[0].entries[-1].role
    (99, 'label')
    """
    return call("data", dict(locals()))


def infer(
    data: Tables | None = None,
    *,
    x: ArrayLike | None = None,
    q2: ArrayLike | None = None,
    quantity: Names | None = None,
    x_min: float | None = None,
    x_max: float | None = None,
    joint: bool | None = False,
    pdf: Path | None = None,
    ff: Fragmentation | None = None,
    prior: Priors | None = None,
    positivity: float | None = None,
    seed: int | None = None,
    q2_min: ArrayLike | None = None,
    q2_max: float | None = None,
    planned: Tables | None = None,
    observable: str | None = None,
    target: str | None = None,
    columns: Roles | None = None,
    covariance: Matrices | None = None,
    correlation: Matrices | None = None,
    exclude: Names | None = None,
    equations: Equations | None = None,
    nf: float | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    lambda_qcd: float | None = None,
    lambda2: float | None = None,
    alpha_s: float | None = None,
    x_start: ArrayLike | None = None,
    delta_g_prefactor: str | None = None,
    tolerance: float | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    output: Path | None = None,
    plot: Path | None = None,
    progress: Progress | None = False,
) -> Result:
    """Fit the initial condition to g1 and asymmetries, and predict each `quantity` with its band.

    The measurements are given as to the function `data`, which shows how they are read. Asymmetries
    need `pdf`, an LHAPDF6 set by its name or folder. Those with a hadron also need `ff`: a set, a
    list of them, or a dict of them by "pi", "K" and "h". Either may be "made-up", for a toy.

    `prior` is a width, "auto" for the width with the largest evidence, a dict of widths by
    amplitude, or an earlier fit or posterior. A dict in a list applies to all the rest of it, as in
    ["auto", {"G2": 3}]. `positivity` is the Q² at which `pdf` bounds the distributions.

    The result has `chi2`, `points`, `constrained`, `log_evidence`, `experiments`, `kinds`, `data`,
    `moments` and `posterior`; `pandas.DataFrame` takes `experiments`, `kinds` and `data`. Each
    quantity has its `_sigma`, and a `_prior_share` from 0 (the data decide it) to 1 (the prior).
    `joint=True` adds the `covariance` and `correlation` of all the predictions, under `joint`.

    Several values of `prior`, `x_start` or `q2_min` give a scan instead: arrays with an entry for
    each fit, and the tables `moments` and `predictions`.

    >>> round(infer().chi2, 1)
    39.5
    >>> infer(prior=[3, 10]).moments.spin_sigma.round(1)
    array([1.8, 4. ])
    >>> plan = {"target": "p", "x": [1e-3], "q2": 10, "error": 0.5}
    >>> print(f"{infer(['built-in', plan], x=1e-3).g1_p_sigma:.2f}")
    0.50
    """
    keywords = dict(locals(), pdf=None if pdf is None else os.fspath(pdf))
    points = Points(x, q2, None)
    given = None if prior is None else priors(prior)
    result = call("infer", keywords, **points.flags, prior=given, posterior=True)
    if "posterior" not in result:
        return result
    result["posterior"] = Posterior(result["posterior"])
    return points.restore(result)


def compare(
    data: Tables | None = None,
    *,
    initial: Initial | None = None,
    parameters: Parameters | None = None,
    pdf: Path | None = None,
    ff: Fragmentation | None = None,
    q2_min: float | None = None,
    q2_max: float | None = None,
    planned: Tables | None = None,
    observable: str | None = None,
    target: str | None = None,
    columns: Roles | None = None,
    covariance: Matrices | None = None,
    correlation: Matrices | None = None,
    exclude: Names | None = None,
    equations: Equations | None = None,
    nf: float | None = None,
    nc: float | None = None,
    ir_cutoff: bool | None = None,
    coupling: str | None = None,
    lambda_qcd: float | None = None,
    lambda2: float | None = None,
    alpha_s: float | None = None,
    x_start: float | None = None,
    tolerance: float | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    plot: Path | None = None,
    progress: Progress | None = False,
) -> Result:
    """Give χ² and a prediction for each row of `data`, without fitting.

    What is judged is `initial`, or `parameters`: a fit, a posterior or replicas. The other keywords
    and their defaults are those of `infer`. The result has `chi2`, `experiments`, `kinds`, and
    `data` with `fit` and `fit_sigma` for each row, planned ones too. With `parameters` it has
    `chi2_with_band`, and for replicas `chi2_of_each`.

    >>> round(compare(parameters=infer()).chi2, 1)
    39.5
    """
    keywords = dict(locals(), pdf=None if pdf is None else os.fspath(pdf))
    given = None if parameters is None else source("parameters", parameters)
    return call("compare", keywords, parameters=given)
