import os
from collections.abc import Callable, Sequence
from typing import Any

__all__ = ["VERSION", "load", "main", "run"]

VERSION: str

def run(
    request: dict[str, Any],
    functions: Sequence[tuple[str | None, Callable[..., Any]]],
    progress: Callable[[str], object] | None,
) -> list[Any]: ...
def load(path: str | os.PathLike[str]) -> tuple[str, Any]: ...
def main(line: Sequence[str]) -> int: ...
