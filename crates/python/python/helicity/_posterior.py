"""The result of a fit to data, apart from its predictions."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from helicity._arguments import Path, Table, array, number, numbers, table
from helicity._call import call
from helicity._results import Array, Replicas, Result


class Posterior:
    """A Gaussian over the coefficients, which positivity may have truncated, with its model.

    It comes from `infer().posterior` or `load`, and goes to `distribution(parameters=...)`
    or `infer(prior=...)`.

    >>> import helicity
    >>> helicity.infer().posterior.replicas(3, seed=1).shape
    (3, 15)
    """

    def __init__(self, text: str) -> None:
        saved = json.loads(text)
        self._text = text
        self.parameters: list[str] = saved["coefficients"]
        self.mean: Array = np.array(saved["mean"])
        self.covariance: Array = np.array(saved["covariance"])
        self.prior: dict[str, Any] | None = saved.get("prior")
        """Its `width`, `common` and `widths`, an earlier `posterior`, or `mean` and `spread`."""
        self.positivity: dict[str, Any] | None = saved.get("positivity")
        """If it is truncated: the `q2`, `seed`, `monte_carlo_error` and `bounds`."""
        # They are copies of what `text` holds, so a change to them would have no effect.
        self.mean.flags.writeable = self.covariance.flags.writeable = False

    def __repr__(self) -> str:
        return f"Posterior({', '.join(self.parameters)})"

    def to_json(self) -> str:
        """Return what `infer(output=...)` saves."""
        return self._text

    def to_dict(self) -> dict[str, object]:
        """Return a column of names, of means, and of covariances with each coefficient."""
        columns = dict(zip(self.parameters, self.covariance, strict=True))
        return {"parameter": self.parameters, "mean": self.mean, **columns}

    def replicas(self, count: int | None = None, *, seed: int | None = None) -> Replicas:
        """Draw `count` sets of coefficients, one in each row. The same seed gives the same.

        The array goes to `distribution(parameters=...)`, and its `to_dict()` to a DataFrame.
        """
        drawn = call("replicas", {"count": count, "seed": seed}, file={"text": self._text})
        replicas: Replicas = np.column_stack([drawn[name] for name in self.parameters]).view(
            Replicas
        )
        replicas.parameters = list(self.parameters)
        model = [key for key in drawn.to_dict() if key not in self.parameters]
        replicas.model = {key: drawn.settings[key] for key in model}
        return replicas


Parameters: TypeAlias = Table | Posterior | ArrayLike

_OnePrior: TypeAlias = float | Path | Posterior | Result | Mapping[str, float]
Priors: TypeAlias = _OnePrior | Sequence[_OnePrior] | ArrayLike


def priors(value: Any) -> list[Any]:
    """Each use of the flag --prior that `value` stands for."""
    if isinstance(value, Result):
        if "posterior" not in value:
            raise ValueError("prior is a result that has no posterior: give one of a single fit")
        value = value["posterior"]
    if isinstance(value, Posterior):
        return [{"text": value.to_json()}]
    if isinstance(value, str):
        return [value]
    if isinstance(value, os.PathLike):
        return [{"path": os.fspath(value)}]
    # A pandas Series of widths by amplitude has keys, and is no Mapping.
    if hasattr(value, "items") and all(isinstance(name, str) for name, _ in value.items()):
        if len(value) == 0:
            raise ValueError("prior is empty")
        return [f"{name}={number(f'prior[{name!r}]', width)!r}" for name, width in value.items()]
    if isinstance(value, list | tuple) and value:
        return [own for item in value for own in priors(item)]
    return numbers("prior", value) if np.ndim(value) else [number("prior", value)]


def source(name: str, value: Any) -> dict[str, Any]:
    """Many initial conditions: a posterior, a fit, a table, or an array with a row for each."""
    if isinstance(value, Result):
        value = value.get("posterior", value)
    if isinstance(value, Posterior):
        return {"text": value.to_json()}
    is_plain = isinstance(value, np.ndarray) and not value.dtype.names
    if isinstance(value, list | tuple) or (is_plain and not hasattr(value, "model")):
        rows = np.atleast_2d(array(name, value))
        value = {f"coefficient {n + 1}": column for n, column in enumerate(rows.T)}
    return table(name, value)
