"""Keys, neighbours and adaptive meshes on proved space-filling curves.

Importing loads no library, so a process may still fork. The first Curve loads it.
"""

from ._audit import AuditError, audit
from ._curve import Curve
from ._errors import Error, ForkError, InputError, UnsoundError
from ._mesh import Mesh

__all__ = ["AuditError", "Curve", "Error", "ForkError", "InputError", "Mesh", "UnsoundError", "audit"]
