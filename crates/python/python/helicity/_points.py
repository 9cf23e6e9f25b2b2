"""x and Q², broadcast against each other."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helicity._arguments import array, require_one_index
from helicity._results import Result


class Points:
    """The flat lists that a command takes, and the shape that its results go back to."""

    def __init__(self, x: ArrayLike | None, q2: ArrayLike | None, nf: ArrayLike | None) -> None:
        require_one_index("the points", {"x": x, "q2": q2})
        # The command's own Q² and N_f are single numbers, and only their shape matters here.
        scale = np.zeros(()) if q2 is None else array("q2", q2)
        self._front = () if nf is None else array("nf", nf).shape
        self.flags: dict[str, Any] = {}
        # With the command's own values of x, their number is known only from the result.
        self._shape: tuple[int, ...] = (*scale.shape, -1)
        if x is not None:
            each_x, each_scale = np.broadcast_arrays(array("x", x), scale)
            self._shape = each_x.shape
            if scale.size > 1:
                self.flags = {"x": each_x, "q2": each_scale, "paired": True}
            else:
                self.flags = {"x": each_x}

    def shaped(self, flat: Any) -> Any:
        """An array with a row for each point, in the shape of the points."""
        return np.reshape(flat, self._front + self._shape + np.shape(flat)[1:])[()]

    def restore(self, result: Result) -> Result:
        """Give each array of `result` the shape of the points."""
        for key, value in result.items():
            if isinstance(value, np.ndarray):
                result[key] = self.shaped(value)
        return result
