"""An equation set as its matrices, read from the set's file (docs/equations.md)."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parents[2]
NC = 3
FLAVORS = ("u", "d", "s")


@dataclass(frozen=True)
class Equations:
    """The general form of docs/method.md, at one number of flavours."""

    nf: float
    amplitudes: list[str]
    quarks: list[str]
    M: Array
    S: Array
    C: Array
    B: Array
    ir_cutoff: bool
    # For `delta_sigma`, `g1` and so on: "value" or "integral", and the weight of each amplitude.
    quantities: dict[str, tuple[str, dict[str, float]]]


def terms(expression: str | float) -> dict[str, float]:
    """The factor of each name in a sum such as "2 - r/2". The constant has the name ""."""
    factors: dict[str, float] = {}
    for term in filter(None, str(expression).replace(" ", "").replace("-", "+-").split("+")):
        product, _, divisor = term.lstrip("-").partition("/")
        name, factor = "", (-1 if term.startswith("-") else 1) / float(divisor or 1)
        for part in product.split("*"):
            if part[0].isalpha():
                name = part
            else:
                factor *= float(part)
        factors[name] = factors.get(name, 0) + factor
    return factors


def load(name: str, nf: float, ir_cutoff: bool | None = None) -> Equations:
    """A built-in set, with its own default for the cutoff unless one is given."""
    file = json.loads((ROOT / f"crates/evolution/sets/{name}.json").read_text(encoding="utf-8"))
    size = len(file["amplitudes"])
    symbols = {"": 1, "r": nf / NC}

    def entry(expression: str | float) -> float:
        return sum(symbols[symbol] * factor for symbol, factor in terms(expression).items())

    def matrix(key: str) -> Array:
        return np.array([[entry(at) for at in row] for row in file.get(key, [[0] * size] * size)])

    return Equations(
        nf=nf,
        amplitudes=file["amplitudes"],
        quarks=file["quarks"],
        M=matrix("M"),
        S=matrix("S"),
        C=matrix("C"),
        B=matrix("B"),
        ir_cutoff=file["ir_cutoff"] if ir_cutoff is None else ir_cutoff,
        quantities={
            key: (kind, terms(expression))
            for key in ("delta_sigma", "delta_g", "delta_q_minus", "g1")
            for kind, expression in file.get(key, {}).items()
        },
    )


def with_flavors(equations: Equations) -> Equations:
    """The same set with Q_u, Q_d and Q_s in place of each quark amplitude Q.

    A quark is fed by its own flavour, and a gluon by the average over the flavours.
    """
    if equations.nf != len(FLAVORS):
        raise ValueError(f"flavours are written out for N_f = 3 only, not {equations.nf}")
    parts = [
        (index, name, flavor)
        for index, name in enumerate(equations.amplitudes)
        for flavor in (FLAVORS if name in equations.quarks else [""])
    ]

    def share(into: str, source: str) -> float:
        if not source:
            return 1
        return float(into == source) if into else 1 / len(FLAVORS)

    def expand(matrix: Array) -> Array:
        return np.array([[matrix[m, n] * share(f, g) for n, _, g in parts] for m, _, f in parts])

    return replace(
        equations,
        amplitudes=[f"{name}_{flavor}" if flavor else name for _, name, flavor in parts],
        M=expand(equations.M),
        S=expand(equations.S),
        C=expand(equations.C),
        B=expand(equations.B),
    )
