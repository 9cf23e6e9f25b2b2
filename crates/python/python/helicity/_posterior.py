"""The result of a fit to data, apart from its predictions."""

from __future__ import annotations

import json

import numpy as np

from helicity._call import call
from helicity._results import Array


class Posterior:
    """A Gaussian over the coefficients of the initial condition, with its model.

    It comes from `infer().posterior` or `load`, and goes to `distribution(parameters=...)`.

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

    def replicas(self, count: int | None = None, *, seed: int | None = None) -> Array:
        """Draw `count` sets of coefficients, one in each row. The same seed gives the same.

        As a table, they are `dict(zip(posterior.parameters, replicas.T))`.
        """
        drawn = call("replicas", {"count": count, "seed": seed}, file={"text": self._text})
        return np.column_stack([drawn[name] for name in self.parameters])
