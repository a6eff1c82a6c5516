"""Calls into libsfccheck. ctypes releases the interpreter's lock for each."""

import ctypes
import functools
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._command import BINARIES
from ._errors import Error, ForkError, InputError, UnsoundError

Result = TypeVar("Result")


class Handle(ctypes.Structure):
    _fields_ = [("id", ctypes.c_uint64)]


class Info(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_int32) for name in ("dimension", "children", "roots", "facets", "max_level", "regular", "sound")),
        ("conditions", ctypes.c_int32 * 5),
    ]


class TooSmallError(Error):
    """The result does not fit the array that was offered."""


# A plain int is passed as 32 bits. A Count is a size_t.
Count = ctypes.c_size_t
Argument = NDArray[Any] | Handle | Count | int | bytes | None

_EXCEPTIONS = {1: UnsoundError, 2: InputError, 4: TooSmallError, 6: ForkError}


@functools.cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL(str(BINARIES / "libsfccheck.so"))
    library.sfc_message.restype = ctypes.c_char_p
    return library


def call(name: str, *arguments: Argument, result: Handle | Info | Count | None = None) -> None:
    """Calls sfc_NAME, with a pointer to result as the last argument. Arrays must be contiguous and of the right type."""
    passed: list[object] = [ctypes.c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else a for a in arguments]
    if result is not None:
        passed.append(ctypes.byref(result))
    status = getattr(_library(), "sfc_" + name)(*passed)
    if status != 0:
        raise _EXCEPTIONS.get(status, Error)(_library().sfc_message().decode())


def close(name: str, handle: Handle) -> None:
    """Ignores the status, since a forked process has nothing to close."""
    getattr(_library(), "sfc_" + name)(handle)


def interruptibly(work: Callable[[], Result]) -> Result:
    """Runs long calls in another thread, since only Python code in the main one can notice Ctrl-C."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    flag = ctypes.c_int32(0)

    def watched() -> Result:
        _library().sfc_watch(ctypes.byref(flag))
        return work()

    with ThreadPoolExecutor(1) as worker:
        try:
            return worker.submit(watched).result()
        finally:
            flag.value = 1


def new_handle(name: str, *arguments: Argument) -> Handle:
    handle = Handle()
    interruptibly(lambda: call(name, *arguments, result=handle))
    return handle


def counted(name: str, *arguments: Argument, dtype: np.dtype[Any], guess: int) -> NDArray[Any]:
    """Makes a call whose last arguments are a capacity, an array and a count. It grows the array until that is enough."""
    count = Count()
    while True:
        array = np.empty(guess, dtype)
        try:
            interruptibly(functools.partial(call, name, *arguments, Count(guess), array, result=count))
        except TooSmallError:
            guess = count.value if count.value > guess else 4 * guess  # a box does not count past the capacity
        else:
            return array[: count.value]
