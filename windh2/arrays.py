"""Array types and the decorator shared by all compiled kernels."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted
from numpy.typing import NDArray

from . import lanes

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a serial loop that releases the GIL.

    Numba's own `parallel=True` survives neither a fork nor concurrent calls, so callers bring
    their own threads. A kernel is built into those that call it. That lets their loops vectorise,
    and leaves one copy to run, so a fresh and a cached build round alike.
    """
    # Numba's cache goes by this name, and by itself misses a change to a kernel in another file.
    function.__qualname__ += "_" + _digest_of_imported_kernels(function.__module__)
    compiler = numba.njit(
        cache=True,
        nogil=True,
        error_model="numpy",
        fastmath={"contract", "reassoc", "nsz", "arcp"},
        forceinline=True,
    )
    return cast(_Function, compiler(function))


@cache
def _digest_of_imported_kernels(module: str) -> str:
    """It sees the kernels that a module imports by name, but not its imported constants."""
    sources = [inspect.getsource(lanes)]
    for imported in vars(sys.modules[module]).values():
        if is_jitted(imported):
            home = sys.modules[imported.__module__]
            sources += [imported.py_func.__qualname__, inspect.getsource(home)]
    return hashlib.sha256("".join(sources).encode()).hexdigest()[:8]
