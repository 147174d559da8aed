"""Compiles kernels with numba, and caches them where a stale copy cannot be picked up."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.registry import CPUDispatcher
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """A function that Python calls. It releases the interpreter lock and may not allocate."""
    compiled = numba.njit(nogil=True, _nrt=False, error_model="numpy")(function)
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    if folder is not None and not numba.config.DISABLE_JIT:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = previous
    return cast(Function, compiled)


def is_cached(compiled: Callable[..., Any]) -> bool:
    """Whether a kernel's first call will be quick."""
    if numba.config.DISABLE_JIT or getattr(compiled, "signatures", None):
        return True
    source = Path(cast(Any, compiled).py_func.__code__.co_filename)
    folder = _cache_folder(source.parent)
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    pattern = f"{source.parent.name}_*/{source.stem}.{compiled.__name__}-*.{python}*.nbc"
    return folder is not None and any(folder.glob(pattern))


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
    return cast(Function, _CompiledOnce(function, targetoptions=options))


class _CompiledOnce(CPUDispatcher):  # type: ignore[misc]
    """Left alone, numba compiles a routine again for each constant and each width of integer."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        plain = [numba.types.unliteral(kind) for kind in args]
        small = (numba.int32, numba.uint32)
        return super().get_call_template(
            [numba.int64 if kind in small else kind for kind in plain], kws
        )


@cache
def _cache_folder(kernel_folder: Path) -> Path | None:
    """Named by a hash of all sources, because numba looks only at a kernel's own file."""
    shared = [
        Path(__file__).with_name(name) for name in ("compiler.py", "chance.py", "reference.py")
    ]
    digest = hashlib.sha256(f"{numba.__version__} {kernel_folder}".encode())
    for source in [*sorted(kernel_folder.glob("*.py")), *shared]:
        digest.update(source.read_bytes())
    try:
        root = Path(os.environ.get("ROUTEDESK_CACHE") or user_cache_path("routedesk"))
        folder = root / "kernels" / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder
