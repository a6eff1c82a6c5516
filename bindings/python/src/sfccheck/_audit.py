"""Tests a Python function against a curve, with the command's vectors and audit."""

import csv
import operator
import os
import subprocess
from collections.abc import Callable, Sequence
from typing import SupportsIndex

from numpy.typing import ArrayLike

from ._arrays import floats
from ._command import COMMAND
from ._curve import Curve, Path, Scale
from ._errors import Error, InputError, UnsoundError


class AuditError(AssertionError):
    """The function gives a wrong key. The message has the first wrong cells, and the cause where one is known."""


def _run(arguments: list[str], rows: str = "") -> str:
    __tracebackhide__ = True
    done = subprocess.run([COMMAND, *arguments], input=rows, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode == 0:
        return done.stdout
    if done.returncode == 1 and done.stdout:
        raise AuditError(done.stdout.replace("stdin: ", "", 1).replace("stdin:", "row "))
    raise {1: UnsoundError, 2: InputError}.get(done.returncode, Error)(done.stderr.strip().removeprefix("sfccheck: "))


def _write_bounds(bounds: ArrayLike) -> str:
    corners = floats("bounds", bounds)
    if corners.size == 0 or corners.size % 2 == 1 or corners.ndim > 1 and len(corners) != 2:
        raise InputError("bounds must be the lowest corner and the highest")
    return "..".join(",".join(repr(float(x)) for x in corner) for corner in corners.reshape(2, -1))


def audit(
    curve: Curve | Path,
    encode: Callable[..., SupportsIndex],
    *,
    level: int,
    bounds: ArrayLike | None = None,
    scale: Scale = "even",
    shape: Sequence[int] | None = None,
) -> None:
    """Calls encode(x, y, ...) on the hard cells of a level, and raises an AuditError if it gives a wrong key.

    The coordinates are ints, or floats with bounds. With several roots, the root comes before them, and the key may count
    from the start of the curve or of that root. This is a test, and no proof.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    options = [f"--level={operator.index(level)}"]
    if bounds is not None:
        options.append(f"--bounds={_write_bounds(bounds)}")
    if scale != "even":
        options.append(f"--scale={scale}")
    if shape is not None:
        options.append("--shape=" + ",".join(str(operator.index(side)) for side in shape))
    if isinstance(curve, Curve) and curve._roots_file is not None:
        options.append(f"--roots={curve._roots_file}")
    options += ["--", curve.name if isinstance(curve, Curve) else os.fspath(curve)]

    header, *cases = csv.reader(_run(["vectors", "--format=csv", *options]).splitlines())
    if "f0" in header:
        raise InputError("the curve's cells are no cubes on a grid, so they have no coordinates to encode")
    lines = []
    for _, *written in cases:
        coordinates = [int(x) if bounds is None else float(x) for x in written]
        try:
            key = operator.index(encode(*coordinates))
        except Exception as error:
            raise AuditError(f"encode{tuple(coordinates)} gives no integer, but {error!r}") from error
        lines.append(",".join([str(key), *written]) + "\n")
    _run(["audit", "--samples=-", "--columns=" + ",".join(header), "--keys=plain", "--base=0", *options], "".join(lines))
