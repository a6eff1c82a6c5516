"""Conversions of the caller's arrays. Each keeps every value, or refuses."""

import operator
from collections.abc import Callable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

_ROWS_AT_ONCE = 1 << 15


def small(name: str, value: SupportsIndex) -> int:
    """Returns a number that C takes as 32 bits."""
    if isinstance(value, bool):
        raise InputError(f"{name} must be a number, and not {value}")
    number = operator.index(value)
    if not 0 <= number < 1 << 31:
        raise InputError(f"{name} {number} is out of range")
    return number


def _as_array(name: str, values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values) or isinstance(values, list | tuple) and any(map(np.ma.is_masked, values)):
        raise InputError(f"{name} has masked entries; drop or fill them")
    return np.asarray(values)


def integers(name: str, values: ArrayLike, hint: str = "") -> NDArray[Any]:
    """Returns an array of any integer type."""
    array = _as_array(name, values)
    if array.dtype.kind in "iu":
        return array
    # NumPy makes floats or objects of a list whose numbers fit no one signed type.
    if array.size == 0 or array.dtype.kind == "O" or not hasattr(values, "dtype"):
        objects = np.array(values, dtype=object)
        if all(isinstance(x, int | np.integer) and not isinstance(x, bool) for x in objects.flat):
            if not all(0 <= x < 1 << 64 for x in objects.flat):
                raise InputError(f"{name} has a number that is negative, or has more than 64 bits")
            return objects.astype(np.uint64)
    raise InputError(f"{name} must be integers, and not {array.dtype}{hint}")


def unsigned(name: str, array: NDArray[Any], dtype: type[np.integer[Any]] = np.uint64) -> NDArray[Any]:
    """Takes the result of integers, and returns it contiguous and of one type."""
    if array.size > 0 and array.dtype.kind == "i" and array.min() < 0:
        raise InputError(f"{name} has the negative number {array.min()}")
    if array.size > 0 and np.iinfo(array.dtype).max > np.iinfo(dtype).max and array.max() > np.iinfo(dtype).max:
        raise InputError(f"{name} has the number {array.max()}, which is out of range")
    if array.dtype == np.int64 and dtype is np.uint64:  # which needs no copy
        array = array.view(np.uint64)
    return np.require(array, dtype, ["C", "A"])


def floats(name: str, values: ArrayLike) -> NDArray[np.float64]:
    array = _as_array(name, values)
    is_float = array.dtype.kind == "f" and array.dtype.itemsize <= 8
    if is_float and not hasattr(values, "dtype"):  # NumPy has rounded any integers in a list of both kinds
        is_float = all(int(x) == float(x) for x in np.array(values, dtype=object).flat if isinstance(x, int | np.integer))
    is_exact_integer = array.dtype.kind in "iu" and (array.size == 0 or max(-int(array.min()), int(array.max())) <= 1 << 53)
    if not is_float and not is_exact_integer:
        raise InputError(f"{name} must be numbers that float64 holds exactly, and not these of type {array.dtype}")
    return np.require(array, np.float64, ["C", "A"])


def rows(name: str, array: NDArray[Any], width: int) -> NDArray[Any]:
    """Returns an array of shape (n, width), from one whose last axis has that length."""
    if array.shape[-1:] != (width,):
        raise InputError(f"{name} must have the shape (n, {width}), and not {array.shape}")
    return array.reshape(-1, width)


def in_pieces(count: int, work: Callable[[slice], None]) -> None:
    """Works on a few rows at a time, so that Ctrl-C is noticed and conversions stay in the cache."""
    for start in range(0, max(count, 1), _ROWS_AT_ONCE):
        try:
            work(slice(start, start + _ROWS_AT_ONCE))
        except InputError as error:
            if start == 0:
                raise
            raise InputError(f"{error} (counting from row {start})") from None
