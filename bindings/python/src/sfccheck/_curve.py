"""A verified curve, with its keys, neighbours and boxes."""

import os
import weakref
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._arrays import floats, in_pieces, integers, rows, small, unsigned
from ._errors import InputError
from ._library import Count, call

Path = str | os.PathLike[str]
Scale = Literal["even", "ends"]
Keys = NDArray[np.uint64]

_NEEDS_BOUNDS = "; for real coordinates, give bounds=(low, high)"


def _terminated(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{path!r} has a null character")
    return encoded


def _scale_number(scale: Scale, bounds: ArrayLike | None) -> int:
    if scale not in ("even", "ends"):
        raise InputError(f'there is no scale {scale!r}; use "even" or "ends"')
    if scale != "even" and bounds is None:
        raise InputError("a scale goes with bounds")
    return int(scale == "ends")


class Curve:
    """A curve by name, such as "hilbert:d=3" or "healpix", or the path of a model file. It is verified when it is opened.

    periodic has the numbers of the axes whose ends are joined. roots is the path of a coarse mesh from Gmsh or Abaqus.
    A Curve may be shared among threads, and pickled.
    """

    def __init__(self, name: Path, *, periodic: Iterable[int] = (), roots: Path | None = None) -> None:
        self.name = os.fspath(name)
        self._periodic = sorted({small("axis", axis) for axis in periodic})
        self._roots_file = None if roots is None else os.fspath(roots)
        self._keep(_library.new_handle("open", _terminated(name)))
        if roots is not None:
            self._keep(_library.new_handle("on_roots", self._handle, _terminated(roots)))
        if self._periodic and self._periodic[-1] >= self.dimension:
            raise InputError(f"there is no axis {self._periodic[-1]}: the curve has dimension {self.dimension}")
        if self._periodic:
            self._keep(_library.new_handle("periodic", self._handle, sum(1 << axis for axis in self._periodic)))

    def _keep(self, handle: _library.Handle) -> None:
        weakref.finalize(self, _library.close, "close", handle)
        self._handle = handle
        self._info = _library.Info()
        call("describe", handle, result=self._info)

    def __getstate__(self) -> tuple[str, list[int], str | None]:
        return self.name, self._periodic, self._roots_file

    def __setstate__(self, state: tuple[str, list[int], str | None]) -> None:
        Curve.__init__(self, state[0], periodic=state[1], roots=state[2])

    def __repr__(self) -> str:
        return f"<sfccheck.Curve {self.name!r}, {self.verdict}>"

    @property
    def dimension(self) -> int:
        return int(self._info.dimension)

    @property
    def roots(self) -> int:
        """The number of cells on level 0."""
        return int(self._info.roots)

    @property
    def max_level(self) -> int | None:
        """The deepest level whose keys fit in 64 bits. It is None unless the tables are proved sound."""
        return None if self._info.max_level < 0 else int(self._info.max_level)

    @property
    def verdict(self) -> Literal["undecided", "regular", "irregular"]:
        verdicts: tuple[Literal["undecided", "regular", "irregular"], ...] = ("undecided", "regular", "irregular")
        return verdicts[int(self._info.regular)]

    def verify(self) -> None:
        """Raises an Error with the cause, unless the model is regular."""
        call("verify", self._handle)

    def _bounds(self, bounds: ArrayLike) -> NDArray[np.float64]:
        corners = floats("bounds", bounds)
        if corners.shape not in ((2, self.dimension), (2 * self.dimension,)):
            raise InputError(f"bounds must be the lowest corner and the highest, each with {self.dimension} coordinates")
        return corners

    def encode(
        self,
        points: ArrayLike,
        level: int,
        *,
        bounds: ArrayLike | None = None,
        scale: Scale = "even",
        shape: ArrayLike | None = None,
        root: ArrayLike | None = None,
    ) -> Keys:
        """Returns the key of each row of an array of shape (n, dimension).

        The rows are cells, or with bounds=(low, high) real points. With shape, the keys are ranks among the cells of
        a box at the origin with those sides. With several roots, root has that of each cell. Both are only for cells.
        """
        if bounds is not None and (shape is not None or root is not None):
            raise InputError("bounds go with neither shape nor root")
        level, rule = small("level", level), _scale_number(scale, bounds)
        given = integers("points", points, _NEEDS_BOUNDS) if bounds is None else floats("points", points)
        flat = rows("points", given, self.dimension)
        corners = None if bounds is None else self._bounds(bounds)
        roots = None if root is None else np.broadcast_to(integers("root", root), given.shape[:-1]).reshape(-1)
        keys = np.empty(len(flat), np.uint64)

        def work(piece: slice) -> None:
            out = keys[piece]
            if corners is not None:
                call("encode_points", self._handle, level, corners, rule, Count(len(out)), flat[piece], out)
                return
            some_roots = None if roots is None else unsigned("root", roots[piece], np.uint32)
            call("encode", self._handle, level, Count(len(out)), some_roots, unsigned("points", flat[piece]), out)
            if shape is not None:
                call("ranks", self._handle, level, self._cell("shape", shape), Count(len(out)), out.copy(), out)

        in_pieces(len(flat), work)
        return keys.reshape(given.shape[:-1])

    def _cell(self, name: str, values: ArrayLike, hint: str = "") -> Keys:
        cell = unsigned(name, integers(name, values, hint))
        if cell.shape != (self.dimension,):
            raise InputError(f"{name} must have {self.dimension} numbers")
        return cell

    def decode(self, keys: ArrayLike, level: int) -> Keys:
        """Returns the cell of each key, as an array of shape (n, dimension). Its coordinates count within its root."""
        return self._decode(keys, level, self.roots > 1)[0]

    def root(self, keys: ArrayLike, level: int) -> NDArray[np.uint32]:
        """Returns the root that holds each key of a grid."""
        return self._decode(keys, level, True)[1]

    def _decode(self, keys: ArrayLike, level: int, with_roots: bool) -> tuple[Keys, NDArray[np.uint32]]:
        level, given = small("level", level), integers("keys", keys)
        flat = given.reshape(-1)
        cells, roots = np.empty((len(flat), self.dimension), np.uint64), np.zeros(len(flat), np.uint32)

        def work(piece: slice) -> None:
            some = unsigned("keys", flat[piece])
            call("decode", self._handle, level, Count(len(some)), some, roots[piece] if with_roots else None, cells[piece])

        in_pieces(len(flat), work)
        return cells.reshape(*given.shape, self.dimension), roots.reshape(given.shape)

    def neighbors(self, keys: ArrayLike, level: int, facet: ArrayLike | None = None) -> Keys:
        """Returns the neighbour across a facet, or without one a column for each facet. Where there is none, it is the key.

        On a grid, facet 2a is the low side of axis a, and 2a + 1 its high side.
        """
        return self._neighbors(keys, level, facet, False)[0]

    def back_facets(self, keys: ArrayLike, level: int, facet: ArrayLike | None = None) -> NDArray[np.int16]:
        """Returns the facet by which each of those neighbours looks back, or -1 where there is none."""
        return self._neighbors(keys, level, facet, True)[1]

    def _neighbors(self, keys: ArrayLike, level: int, facet: ArrayLike | None, with_back: bool) -> tuple[Keys, NDArray[np.int16]]:
        level, given = small("level", level), integers("keys", keys)
        if facet is None:
            given, facet = given[..., np.newaxis], np.arange(max(1, self._info.facets))
        given, facets = np.broadcast_arrays(given, unsigned("facet", integers("facet", facet), np.uint16))
        flat, flat_facets = given.reshape(-1), np.ascontiguousarray(facets).reshape(-1)
        found, back = np.empty(len(flat), np.uint64), np.empty(len(flat), np.int16)

        def work(piece: slice) -> None:
            some, some_back = unsigned("keys", flat[piece]), back[piece] if with_back else None
            call("neighbors", self._handle, level, Count(len(some)), some, flat_facets[piece], found[piece], some_back)

        in_pieces(len(flat), work)
        return found.reshape(given.shape), back.reshape(given.shape)

    def surrounding(self, keys: ArrayLike, level: int) -> Keys:
        """Returns the 3**dimension - 1 cells round each cell of a grid, with x running fastest from -1 to 1.

        Where there is none, it is the key.
        """
        level, given = small("level", level), integers("keys", keys)
        flat = given.reshape(-1)
        around = np.empty((len(flat), 3**self.dimension - 1), np.uint64)

        def work(piece: slice) -> None:
            some = unsigned("keys", flat[piece])
            call("surrounding", self._handle, level, Count(len(some)), some, around[piece])

        in_pieces(len(flat), work)
        return around.reshape(*given.shape, around.shape[1])

    def ranges(
        self,
        low: ArrayLike,
        high: ArrayLike,
        level: int,
        *,
        bounds: ArrayLike | None = None,
        scale: Scale = "even",
        most: int | None = None,
    ) -> Keys:
        """Returns the keys of a box as the fewest rows (first, last). Both ends, and both corners, are included.

        With most, there are at most so many rows, which may hold other cells too.
        """
        level, rule = small("level", level), _scale_number(scale, bounds)
        arguments: tuple[_library.Argument, ...]
        if bounds is None:
            name = "box"
            arguments = (np.stack([self._cell("low", low, _NEEDS_BOUNDS), self._cell("high", high, _NEEDS_BOUNDS)]),)
        else:
            name, corners = "box_of_points", [floats("low", low), floats("high", high)]
            if any(corner.shape != (self.dimension,) for corner in corners):
                raise InputError(f"low and high must each have {self.dimension} numbers")
            arguments = (self._bounds(bounds), rule, np.stack(corners))
        pair: np.dtype[Any] = np.dtype((np.uint64, 2))
        guess = 1 << 10 if most is None else small("most", most)
        return _library.counted(name, self._handle, level, *arguments, int(most is not None), dtype=pair, guess=guess)
