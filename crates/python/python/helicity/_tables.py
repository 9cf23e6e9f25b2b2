"""The keywords that name tables of measurements, in the forms that the commands read."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from helicity._arguments import Path, Table, array, table

Tables: TypeAlias = Table | Sequence[Table]
Matrix: TypeAlias = Path | ArrayLike
Matrices: TypeAlias = Matrix | Mapping[str, Matrix]
Fragmentation: TypeAlias = Path | Sequence[Path] | Mapping[str, Path]
Roles: TypeAlias = str | Mapping[str, str]


def tables(name: str, value: Tables) -> list[dict[str, Any]]:
    each = value if isinstance(value, list | tuple) else [value]
    if not each:
        raise ValueError(f"{name} is empty")
    return [table(name, one) for one in each]


def matrices(name: str, value: Matrices) -> list[dict[str, Any]]:
    if isinstance(value, Mapping):
        return [{"table": str(key), **_matrix(name, one)} for key, one in value.items()]
    return [_matrix(name, value)]


def _matrix(name: str, value: Any) -> dict[str, Any]:
    if isinstance(value, str | os.PathLike):
        return table(name, value)
    square = array(name, value)
    if square.ndim != 2 or square.shape[0] != square.shape[1]:
        raise ValueError(f"{name} must be a square matrix, and has the shape {square.shape}")
    if any(list(labels) != list(range(len(square))) for labels in getattr(value, "axes", [])):
        raise ValueError(
            f"{name} has labels, which are not matched to the measurements: put its rows and "
            "columns in the order of the table's rows, and give .to_numpy()"
        )
    return table(name, {f"column {n + 1}": cells for n, cells in enumerate(np.transpose(square))})


def roles(_: str, value: Roles) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{name}={role}" for name, role in value.items()]
    return names("columns", value)


def names(_: str, value: Any) -> list[str]:
    """A name may hold a comma, so a single one is not split."""
    each = value if isinstance(value, list | tuple | set) or np.ndim(value) else [value]
    return [str(name) for name in each]


def fragmentation(_: str, value: Fragmentation) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{hadron}={os.fspath(name)}" for hadron, name in value.items()]
    each = [value] if isinstance(value, str | os.PathLike) else value
    return [os.fspath(name) for name in each]
