"""Where compiled kernels are kept. It loads no numba, so a screen can ask before it appears."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

_SHARED_SOURCES = ("compiler.py", "random_numbers.py", "linking.py", "reference.py")


def is_compiled(warm_up: Any, source: Path, kernel: str) -> bool:
    """Whether a search's cached `warm_up` will be quick, given the last kernel that it compiles."""
    folder = cache_folder(source.parent)
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    pattern = f"{source.parent.name}_*/{source.stem}.{kernel}-*.{python}*.nbi"
    is_cached = folder is not None and any(folder.glob(pattern))
    return is_cached or warm_up.cache_info().currsize > 0


@cache
def cache_folder(kernel_folder: Path) -> Path | None:
    """Named by a hash of all sources, because numba looks only at a kernel's own file."""
    shared = [Path(__file__).with_name(name) for name in _SHARED_SOURCES]
    digest = hashlib.sha256(os.fsencode(kernel_folder) + version("numba").encode())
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
