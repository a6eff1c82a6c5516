"""Leaves of mixed levels."""

import weakref
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._arrays import floats, integers, small, unsigned
from ._curve import Curve
from ._errors import InputError
from ._library import Count, call

if TYPE_CHECKING:
    import scipy.sparse

_CONTACT = np.dtype(
    {"names": ["leaf", "dimension", "facet", "back_facet"], "formats": ["i4", "i1", "i1", "i1"], "itemsize": 8},
)
_GHOST = np.dtype([("part", "i4"), ("leaf", "i4")])


class Mesh:
    """Cells of any levels, none of which lies in another. They may be given in any order, and may leave gaps.

    The arrays levels and keys have the leaves in curve order, and all results name a leaf by its index there.
    With touching=True, leaves that meet only at an edge or a corner count as adjacent too.
    """

    levels: NDArray[np.int32]
    keys: NDArray[np.uint64]

    def __init__(self, curve: Curve, levels: ArrayLike, keys: ArrayLike) -> None:
        if not isinstance(curve, Curve):
            raise TypeError(f"a mesh needs a sfccheck.Curve, and not {curve!r}")
        given = unsigned("keys", integers("keys", keys))
        of_keys = integers("levels", levels)
        if given.ndim != 1 or of_keys.shape not in ((), given.shape):
            raise InputError(f"levels and keys must both have the shape (n,), and not {of_keys.shape} and {given.shape}")
        of_keys = unsigned("levels", np.broadcast_to(of_keys, given.shape), np.int32)
        self._keep(_library.new_handle("mesh_new", curve._handle, Count(len(given)), of_keys, given), curve.dimension)

    def _keep(self, handle: _library.Handle, dimension: int) -> None:
        weakref.finalize(self, _library.close, "mesh_close", handle)
        self._handle, self._dimension = handle, dimension
        count = Count()
        call("mesh_size", handle, result=count)
        self.levels, self.keys = np.empty(count.value, np.int32), np.empty(count.value, np.uint64)
        call("mesh_leaves", handle, count, self.levels, self.keys, result=Count())
        self.levels.flags.writeable = self.keys.flags.writeable = False
        self._size = count.value

    def __len__(self) -> int:
        return self._size

    def __reduce__(self) -> tuple[()]:
        raise TypeError("a Mesh cannot be pickled or copied; pass its curve, levels and keys")

    def balance(self, *, touching: bool = False) -> "Mesh":
        """Returns the coarsest refinement in which adjacent leaves differ by at most one level."""
        balanced = Mesh.__new__(Mesh)
        balanced._keep(_library.new_handle("mesh_balance", self._handle, int(bool(touching))), self._dimension)
        return balanced

    def contacts(self, *, touching: bool = False) -> tuple[NDArray[np.intp], NDArray[np.void]]:
        """Returns starts and contacts, where leaf i has contacts[starts[i]:starts[i + 1]].

        Each has the other leaf, the dimension in which the two meet, and facet and back_facet or -1.
        """
        starts = np.empty(len(self) + 1, np.intp)
        usual = 3**self._dimension if touching else 3 * self._dimension
        guess = min(usual, 32) * len(self) + 1
        return starts, _library.counted("mesh_adjacency", self._handle, int(bool(touching)), starts, dtype=_CONTACT, guess=guess)

    def adjacency(self, *, touching: bool = False) -> "scipy.sparse.csr_array[np.int32, tuple[int, int]]":
        """Returns SciPy's sparse matrix with a 1 for each two leaves that are adjacent."""
        import scipy.sparse

        starts, contacts = self.contacts(touching=touching)
        ones, leaves = np.ones(len(contacts), np.int32), np.ascontiguousarray(contacts["leaf"])
        matrix = scipy.sparse.csr_array((ones, leaves, starts), shape=(len(self), len(self)))
        matrix.sum_duplicates()  # across joins, two leaves may meet more than once
        matrix.data[:] = 1
        return matrix

    def split(self, parts: int, weights: ArrayLike | None = None) -> NDArray[np.intp]:
        """Returns starts, where part i gets the leaves from starts[i] up to starts[i + 1]."""
        of_leaves = None if weights is None else floats("weights", weights)
        if of_leaves is not None and of_leaves.shape != (len(self),):
            raise InputError(f"weights must have the shape ({len(self)},), and not {of_leaves.shape}")
        starts = np.empty(small("parts", parts) + 1, np.intp)
        call("mesh_split", self._handle, len(starts) - 1, of_leaves, starts)
        return starts

    def ghosts(self, starts: ArrayLike, part: int, *, send: bool = False, touching: bool = False) -> NDArray[np.void]:
        """Returns the leaves that one part receives, or with send=True sends. Each has the other part and the leaf."""
        cuts = unsigned("starts", integers("starts", starts), np.intp).reshape(-1)
        arguments = (int(bool(touching)), len(cuts) - 1, cuts, small("part", part), int(bool(send)))
        return _library.counted("mesh_ghosts", self._handle, *arguments, dtype=_GHOST, guess=len(self) + 1)
