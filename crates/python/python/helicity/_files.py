"""The paper's tables and figures, and files that were saved."""

from __future__ import annotations

from helicity import _native
from helicity._arguments import Names, Path, Progress
from helicity._call import call
from helicity._posterior import Posterior
from helicity._results import Plane, Result


def reproduce(
    names: Names | None = None,
    *,
    out: Path | None = None,
    check: bool | None = False,
    progress: Progress | None = False,
) -> Result:
    """Write the paper's tables and figures to the folder `out`: those in `names`, or else all.

    The result has the `checks` against published numbers, the `tables`, and the path of the
    `report`. With `check` it is an error if a comparison is not as documented.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     all(check.agrees for check in reproduce("eq33", out=folder).checks)
    True
    """
    result = call("reproduce", locals())
    checks = result["checks"]
    return Result(result, {key: [one[key] for one in checks] for key in next(iter(checks), ())})


def load(path: Path) -> Result | Posterior:
    """Read what a command saved: a plane, a posterior, an equation set, JSON, CSV or a table.

    >>> import helicity, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = helicity.solve(eta_max=1, output=f"{folder}/plane.npz")
    ...     load(f"{folder}/plane.npz")["Q"].shape
    (11, 11)
    """
    kind, contents = _native.load(path)
    if kind == "posterior":
        return Posterior(contents)
    return Plane(contents) if kind == "plane" else Result(*contents)
