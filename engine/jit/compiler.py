"""Compiles kernels with numba."""

from collections.abc import Callable
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from engine.jit.cache import cache_folder
from engine.jit.linking import Routine

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """A function that Python calls. It releases the interpreter lock and may not allocate."""
    compiled = numba.njit(nogil=True, _nrt=False, error_model="numpy")(function)
    folder = cache_folder(Path(function.__code__.co_filename).parent)
    if folder is not None and not numba.config.DISABLE_JIT:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = previous
    return cast(Function, compiled)


def routine(function: Function) -> Function:
    """A function that only kernels call; its code is cached as part of theirs."""
    return _internal(function, forceinline=False)


def inline(function: Function) -> Function:
    """A routine so small or so hot that a call would cost more than its work."""
    return _internal(function, forceinline=True)


def _internal(function: Function, *, forceinline: bool) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    options = {
        "nopython": True,
        "_nrt": False,
        "error_model": "numpy",
        "forceinline": forceinline,
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
    }
    return cast(Function, Routine(function, options))


def record(**fields: str) -> np.dtype[np.void]:
    """The type of a structured array whose fields kernels read as attributes."""
    dtype = np.dtype(list(fields.items()), align=True)
    if not numba.config.DISABLE_JIT:
        return dtype
    # In plain Python, numpy's own records will not do: their `size` would hide that field.
    attributes = {name: property(itemgetter(name)) for name in fields}
    plain = type("Record", (np.void,), attributes | {"__setattr__": np.void.__setitem__})
    return np.dtype((plain, dtype))
