"""One call of a command."""

from __future__ import annotations

import os
import sys
import time
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from helicity import _arguments, _native, _tables
from helicity._drawing import Recipe, digest
from helicity._results import HelicityWarning, Plane, Result

_KINDS: list[tuple[Callable[[str, Any], Any], str]] = [
    (_arguments.numbers, "nf x q2 x0"),
    (_arguments.number_or_numbers, "x_start q2_min"),
    (_arguments.count, "threads count seed"),
    (_arguments.names, "quantity flavors names"),
    (_arguments.switch, "ir_cutoff"),
    (_arguments.equation_set, "equations name"),
    (lambda _, value: os.fspath(value), "output plot out"),
    (lambda _, value: bool(value), "plane paired posterior times_x joint curve check"),
    (lambda _, value: value, "file pdf parameters prior"),
    (_tables.tables, "data planned"),
    (_tables.matrices, "covariance correlation"),
    (_tables.roles, "columns"),
    (_tables.fragmentation, "ff"),
    (_tables.names, "exclude"),
    (
        lambda _, value: str(value),
        "coupling method against variables values target decimal column abscissa error_column "
        "step_column eta_max_column observable delta_g_prefactor",
    ),
]

# How each keyword is translated. Those not listed are single numbers.
_TRANSLATE: dict[str, Callable[[str, Any], Any]] = defaultdict(lambda: _arguments.number)
_TRANSLATE.update({key: translate for translate, keys in _KINDS for key in keys.split()})


def call(command: str, keywords: Mapping[str, Any], **replaced: Any) -> Result:
    """Run `command` on a function's own `keywords`, of which some are `replaced`."""
    given = {key: value for key, value in {**keywords, **replaced}.items() if value is not None}
    progress = given.pop("progress", False)
    texts, functions = _arguments.initial(given.pop("initial", None))
    request = {key: _TRANSLATE[key](key, value) for key, value in given.items()}
    if texts:
        request["initial"] = texts
    listener = progress if callable(progress) else _show if progress else None
    start = time.perf_counter()
    try:
        keys, columns, plane = _native.run({command: request}, functions, listener)
    finally:
        if listener is _show:
            _show("")
    for text in keys["warnings"]:
        warnings.warn(text, HelicityWarning, stacklevel=3)
    recipe = None
    if "plot" in keywords:
        recipe = Recipe(command, request, functions, digest(columns), time.perf_counter() - start)
    if plane is None:
        return Result(keys, columns, recipe)
    entries = {**plane, "step_error": keys.get("step_error"), "warnings": keys["warnings"]}
    return Plane(entries, recipe=recipe)


def _show(activity: str) -> None:
    print(f"\r{activity:<60}\r", end="", file=sys.stderr, flush=True)
