"""What the functions return."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helicity._drawing import Figure, Recipe

Array = NDArray[np.float64]

# Keys that a repr leaves out, as they say how a result was made and not what it is.
_BACKGROUND = ("format_version", "version", "settings")


class HelicityWarning(UserWarning):
    """A reason to doubt a result. The result's `warnings` holds the same text."""


class Record(dict[str, Any]):
    """A dict whose keys are attributes too."""

    def __init__(self, entries: Mapping[str, Any] | None = None) -> None:
        super().__init__({key: _nested(value) for key, value in (entries or {}).items()})

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no {name!r}: use one of {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result(Record):
    """A command's JSON keys, as attributes or items. Amplitudes and columns are items too.

    >>> import helicity
    >>> line = helicity.solve(eta_max=1, step=0.5, tolerance=1e-6)
    >>> line["Q"] is line.amplitudes["Q"]
    True
    >>> list(line.to_dict())
    ['eta', 'G', 'G_error', 'Q', 'Q_error']
    """

    def __init__(
        self,
        entries: Mapping[str, Any] | None = None,
        columns: Mapping[str, Any] | None = None,
        recipe: Recipe | None = None,
    ) -> None:
        super().__init__(entries)
        self._columns = dict(columns or {})
        self._recipe = recipe

    def __getstate__(self) -> dict[str, Any]:
        recipe = vars(self).get("_recipe")
        return {**vars(self), "_recipe": recipe and recipe.for_pickling()}

    def __missing__(self, key: str) -> Any:
        # Unpickling looks for attributes before there are any columns.
        for place in (self.get("amplitudes", {}), vars(self).get("_columns", {})):
            if key in place:
                return place[key]
        raise KeyError(key)

    def __repr__(self) -> str:
        shown = {key: value for key, value in self.items() if key not in _BACKGROUND}
        lines = _lines({key: value for key, value in shown.items() if value is not None}, "    ")
        return "\n".join([f"{type(self).__name__}(", *lines, ")"])

    def to_dict(self) -> dict[str, Any]:
        """Return the columns of the command's CSV: flat arrays, or numbers for a single record."""
        return dict(self._columns)

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure | None:
        """Draw what `plot=` would have: to an .svg, .png or .pdf file, or else for a notebook.

        The call is made again, and is refused if it no longer gives this result.
        """
        recipe = vars(self).get("_recipe")
        if recipe is None:
            raise ValueError("this result has no figure")
        contents, doubts = recipe.render(".svg" if path is None else Path(path).suffix)
        for text in doubts:
            if text not in self["warnings"]:
                warnings.warn(text, HelicityWarning, stacklevel=2)
        if path is None:
            return Figure(contents.decode())
        Path(path).write_bytes(contents)
        return None

    def _repr_html_(self) -> str:
        recipe, figure = vars(self).get("_recipe"), None
        if recipe is not None and recipe.is_quick:
            # The numbers are worth showing even where there can be no figure, as for a scan.
            with suppress(ValueError, OSError, RuntimeError):
                figure = self.plot()
        return f"<pre>{html.escape(repr(self))}</pre>{figure._repr_html_() if figure else ''}"


class Plane(Result):
    """Amplitudes over the whole grid: `plane["Q"][j, U]` is at `eta[j]` and `u[U]`."""

    @property
    def s10(self) -> Array:
        """s10 = η − u at each node."""
        return np.asarray(np.subtract.outer(self["eta"], self["u"]), dtype=np.float64)

    def to_dict(self) -> dict[str, Any]:
        """Return flat columns, with a row for each node."""
        eta = np.repeat(self["eta"], len(self["u"]))
        amplitudes = {name: values.ravel() for name, values in self["amplitudes"].items()}
        return {"eta": eta, "s10": self.s10.ravel(), **amplitudes}


class _Named(np.ndarray[Any, np.dtype[np.float64]]):
    """An array whose last axis runs over the coefficients of the initial condition."""

    parameters: list[str]
    """The coefficients' names: `Q_u`, `Q_u_eta` and `Q_u_s10` multiply 1, η and s10 in Q_u."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(array)
        return plain[()] if plain.ndim == 0 else plain

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self)[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return (np.ndarray.view, (np.asarray(self), type(self)), vars(self))

    def __setstate__(self, state: Any) -> None:
        vars(self).update(state)

    def to_dict(self) -> dict[str, Any]:
        """Return a flat column for each coefficient."""
        if self.shape[-1:] != (len(self.parameters),):
            raise ValueError(f"the last axis of the shape {self.shape} is not the coefficients")
        return {name: self[..., n].ravel() for n, name in enumerate(self.parameters)}


class Response(_Named):
    """The derivatives of a quantity by the coefficients, which run along the last axis.

    Slices and arithmetic give plain arrays.
    """

    error: Array | None
    """The numerical error of each entry, in the continuum limit."""

    moments: Response | None
    """The same for the moments, if `x_min` was given."""

    warnings: list[str]

    def __array_finalize__(self, source: Any) -> None:
        vars(self).update(getattr(source, "__dict__", {}))


class Replicas(_Named):
    """Initial conditions, one in each row, with the model that they hold in.

    A choice of rows keeps the model. Anything else might move the columns, and so drops it.
    """

    model: dict[str, Any]
    """The keywords of the model."""

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        rows, *columns = index if isinstance(index, tuple) and index else (index,)
        is_whole = all(isinstance(own, slice) and own == slice(None) for own in columns)
        if is_whole and rows is not None and np.ndim(found) == self.ndim == 2:
            found = found.view(Replicas)
            vars(found).update(vars(self))
        return found

    def copy(self, order: Any = "C") -> Any:
        """Return a copy that has the model too."""
        found = super().copy(order)
        vars(found).update(vars(self))
        return found

    def to_dict(self) -> dict[str, Any]:
        """Return the columns of the command's CSV: the coefficients, and then the model."""
        count = self.size // len(self.parameters)
        return {**super().to_dict(), **{key: [own] * count for key, own in self.model.items()}}


def _nested(value: Any) -> Any:
    if type(value) is dict:
        return Record(value)
    if type(value) is list and value and type(value[0]) is dict:
        return [_nested(item) for item in value]
    return value


def _lines(entries: Mapping[str, Any], indent: str) -> list[str]:
    lines = []
    for key, value in entries.items():
        if isinstance(value, dict) and len(value) <= 8:
            lines += [f"{indent}{key}:", *_lines(value, indent + "    ")]
        elif not (isinstance(value, list) and not value):
            lines.append(f"{indent}{key}: {_brief(value)}")
    return lines


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        text = np.array2string(
            value.ravel(), threshold=6, edgeitems=2, formatter={"float_kind": "{:.6g}".format}
        )
        return " ".join(text.split()) + (f" of shape {value.shape}" if value.size > 6 else "")
    if isinstance(value, dict) or (isinstance(value, list) and len(value) > 4):
        return f"{len(value)} entries"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
