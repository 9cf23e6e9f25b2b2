"""Python's values, in the forms that the commands read."""

from __future__ import annotations

import inspect
import json
import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from helicity._results import Array, Replicas, Result

Path: TypeAlias = str | os.PathLike[str]
Equations: TypeAlias = Path | Mapping[str, Any]
Form: TypeAlias = str | float | Callable[..., ArrayLike]
Initial: TypeAlias = Form | Mapping[str, Form] | Sequence[str]
Table: TypeAlias = Path | Mapping[str, Any]
Names: TypeAlias = str | Sequence[str]
Progress: TypeAlias = bool | Callable[[str], object]
Function: TypeAlias = Callable[[Array, Array], Array]


def array(name: str, value: Any) -> Array:
    """Real numbers of any type or layout. What is masked becomes NaN, not its hidden value."""
    if np.ma.isMaskedArray(value):
        value = np.where(np.ma.getmaskarray(value), np.nan, np.ma.getdata(value))
    try:
        # NumPy would turn dates, and records of one field, into numbers.
        if np.asarray(value).dtype.kind not in "cmMV":
            return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must hold real numbers, and is {value!r:.80}")


def number(name: str, value: Any) -> float:
    found = array(name, value)
    if found.ndim:
        raise ValueError(f"{name} must be one number, and has the shape {found.shape}")
    return float(_as_written(value) if isinstance(value, np.floating) else found)


def numbers(name: str, value: Any) -> list[float]:
    found = array(name, value)
    if not found.size:
        raise ValueError(f"{name} is empty")
    return [float(found)] if not found.ndim else list(found.ravel().tolist())


def number_or_numbers(name: str, value: Any) -> float | list[float]:
    return numbers(name, value) if array(name, value).ndim else number(name, value)


def count(name: str, value: Any) -> int:
    whole = operator.index(value) if isinstance(value, int | np.integer) else -1
    if not 0 <= whole < 2**63:
        raise ValueError(f"{name} must be a whole number from 0 up, and is {value!r}")
    return whole


def names(_: str, value: Names) -> list[str]:
    each = value.split(",") if isinstance(value, str) else value
    return [str(name).strip() for name in each]


def switch(_: str, value: Any) -> str:
    return value if isinstance(value, str) else "on" if value else "off"


def equation_set(_: str, value: Equations) -> str:
    if isinstance(value, Mapping):
        return json.dumps(dict(value), default=lambda entry: array("equations", entry).tolist())
    return os.fspath(value)


def table(name: str, value: Any) -> dict[str, Any]:
    """A path, or columns by name: a dict, a DataFrame, a structured array or a Result."""
    if isinstance(value, str | os.PathLike):
        return {"path": os.fspath(value)}
    if isinstance(value, Result) or (isinstance(value, Replicas) and hasattr(value, "model")):
        value = value.to_dict()
    elif isinstance(value, np.ndarray) and value.dtype.names:
        value = {column: value[column] for column in value.dtype.names}
    if not hasattr(value, "items"):
        raise ValueError(f"{name} must be a path or a dict of columns, and is {value!r:.80}")
    columns: dict[str, Any] = {}
    for key, cells in value.items():
        if str(key) in columns:
            raise ValueError(f"{name} has two columns named {key}: rename or drop one")
        columns[str(key)] = cells
    require_one_index(name, columns)
    rows = max((np.size(cells) for cells in columns.values()), default=0)
    return {"columns": [(key, _cells(key, cells, rows)) for key, cells in columns.items()]}


def initial(value: Initial | None) -> tuple[list[str], list[tuple[str | None, Function]]]:
    """The values of `--initial`, and the functions with their amplitudes."""
    forms: Iterable[tuple[str | None, Any]]
    if isinstance(value, Mapping):
        forms = [(name, form) for name, form in value.items() if form is not None]
    elif isinstance(value, list | tuple):
        forms = [(None, form) for form in value]
    else:
        forms = [] if value is None else [(None, value)]
    texts, functions = [], []
    for amplitude, form in forms:
        if callable(form):
            functions.append((amplitude, _vectorized(form)))
        else:
            text = form if isinstance(form, str) else repr(number("initial", form))
            texts.append(text if amplitude is None else f"{amplitude}={text}")
    return texts, functions


def _as_written(value: Any) -> Array:
    """A float32 stands for its shortest decimal, so that a step of 0.1 stays one."""
    given = np.asarray(value)
    is_short = given.dtype.kind == "f" and given.dtype.itemsize < 8
    return (given.astype(str) if is_short else given).astype(np.float64)


def require_one_index(name: str, columns: Mapping[str, Any]) -> None:
    """Cells are paired by position, where pandas would pair those with the same label."""
    labels = {key: getattr(cells, "index", None) for key, cells in columns.items()}
    # A list has an `index` too, which is a method.
    indexes = [(key, index) for key, index in labels.items() if hasattr(index, "equals")]
    for (first, one), (second, other) in combinations(indexes, 2):
        if not _is_aligned(one, other):
            raise ValueError(
                f"the columns {first} and {second} of {name} have the same labels in different "
                "rows: align them in a DataFrame, or give arrays"
            )


def _is_aligned(one: Any, other: Any) -> bool:
    return bool(one.equals(other)) or set(one).isdisjoint(other)


def _holds_numbers(objects: Iterable[object]) -> bool:
    """Whether a column of Python's objects has real numbers, and otherwise only None."""
    given = [cell for cell in objects if cell is not None]
    is_real = (isinstance(cell, Real) and not isinstance(cell, bool) for cell in given)
    return bool(given) and all(is_real)


def _cells(name: str, cells: Any, rows: int) -> dict[str, list[Any]]:
    """A column of numbers, with NaN for a missing one, or else of text. One value fills `rows`."""
    given = np.asarray(cells)
    if np.ma.isMaskedArray(cells) and given.dtype.kind in "OSU":
        given = given.astype(object)
        given[np.ma.getmaskarray(cells)] = None
    if given.ndim > 1:
        raise ValueError(f"column {name} must be flat, and has the shape {given.shape}")
    if given.dtype.kind == "O" and _holds_numbers(given.flat):
        each = [np.nan if cell is None else number(f"column {name}", cell) for cell in given.flat]
        return {"numbers": each if given.ndim else each * rows}
    if given.dtype.kind in "OSU":
        texts = ["" if cell is None else str(cell) for cell in given.astype(object).ravel()]
        return {"texts": texts if given.ndim else texts * rows}
    values = np.where(np.isnan(array(f"column {name}", cells)), np.nan, _as_written(given))
    return {"numbers": values.tolist() if given.ndim else [float(values)] * rows}


def _grids_taken_by(function: Callable[..., ArrayLike]) -> tuple[list[str], dict[str, str]]:
    """Which of s10 and eta go by position, in their order, and the keywords for the others."""
    try:
        # np.vectorize hides the names of what it wraps.
        each = list(inspect.signature(getattr(function, "pyfunc", function)).parameters.values())
    except (TypeError, ValueError):
        each = []
    leading = [one for one in each if one.kind <= one.POSITIONAL_OR_KEYWORD][:2]
    later = {one.name.lower(): one.name for one in each[len(leading) :]}
    keywords: dict[str, str] = {grid: later[grid] for grid in ("s10", "eta") if grid in later}
    names = [one.name.lower() for one in leading]
    eta_is_first = names[:1] == ["eta"] or names[1:2] == ["s10"]
    order = ("eta", "s10") if eta_is_first else ("s10", "eta")
    by_position = [grid for grid in order if grid not in keywords]
    goes_by_names = bool(keywords) or "eta" in names or "s10" in names
    for one, grid in zip(leading, by_position, strict=False):
        if goes_by_names and one.name.lower() != grid and one.default is not one.empty:
            raise ValueError(
                f"the initial condition's argument {one.name} has a default, and would be given "
                f"{grid}: let the function begin with the arguments s10 and eta"
            )
    return by_position, keywords


def _vectorized(function: Callable[..., ArrayLike]) -> Function:
    """Arguments go by their names if they are `eta` or `s10`, and otherwise as in G(s10, η)."""
    by_position, keywords = _grids_taken_by(function)

    def call(s10: Array, eta: Array) -> Array:
        grids = {"s10": s10, "eta": eta}
        named = {name: grids[grid] for grid, name in keywords.items()}
        found = function(*(grids[grid] for grid in by_position), **named)
        values = array("the initial condition", found)
        if values.ndim and values.shape != eta.shape:
            raise ValueError(f"the initial condition has the shape {values.shape}, not {eta.shape}")
        return np.array(np.broadcast_to(values, eta.shape), order="C")

    return call
