"""Drawing a result after the call that made it."""

from __future__ import annotations

import base64
import hashlib
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from helicity import _native

# Drawing repeats the call. A notebook does that unasked only if it took less than this.
_QUICK_SECONDS = 5.0


@dataclass(frozen=True)
class Figure:
    """A figure, which a notebook shows."""

    svg: str

    def __repr__(self) -> str:
        return f"Figure({len(self.svg)} characters of SVG)"

    def _repr_html_(self) -> str:
        # As an image, its styles and ids cannot clash with those of the page.
        encoded = base64.b64encode(self.svg.encode()).decode()
        return f'<img style="max-width:100%" src="data:image/svg+xml;base64,{encoded}"/>'


@dataclass(frozen=True)
class Recipe:
    """A call that can be made again, this time for its figure."""

    command: str
    request: Mapping[str, Any]
    functions: Any
    """Those of the initial condition. They are None if they were lost in pickling."""
    digest: str
    seconds: float

    @property
    def is_quick(self) -> bool:
        """Whether it is worth repeating unasked."""
        return self.seconds < _QUICK_SECONDS

    def for_pickling(self) -> Recipe:
        """Return it without the user's functions, which may not pickle."""
        return replace(self, functions=None) if self.functions else self

    def render(self, suffix: str) -> tuple[bytes, list[str]]:
        """Return the figure as a file with this ending, and the warnings of the call."""
        if self.functions is None:
            raise ValueError("its initial condition is a function, which pickling did not keep")
        request = {key: own for key, own in self.request.items() if key not in ("output", "plot")}
        with tempfile.TemporaryDirectory() as folder:
            request["plot"] = os.path.join(folder, f"figure{suffix}")
            keys, columns, _ = _native.run({self.command: request}, self.functions, None)
            if digest(columns) != self.digest:
                raise ValueError("its files or functions have changed since: make the call again")
            return Path(request["plot"]).read_bytes(), keys["warnings"]


def digest(columns: Mapping[str, Any]) -> str:
    """Return a fingerprint of a result's columns."""
    found = hashlib.sha256()
    for column in columns.values():
        found.update(column.tobytes() if isinstance(column, np.ndarray) else repr(column).encode())
    return found.hexdigest()
