"""Numba's cache on disk, made to notice every source that is compiled in, and never to fail."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.registry import cpu_target

#: What Numba compiles for: the system, the processor's name, and its features, such as "+avx2".
PROCESSOR: tuple[str, str, str] = cpu_target.target_context.codegen().magic_tuple()

_ENGINE = Path(__file__).parent
# Numba watches only a function's own file, but builds in the constants and helpers of others.
# The engine takes those only from its own folder and from the top of the package.
_SOURCES = sorted([*_ENGINE.glob("[!.]*.py"), *_ENGINE.parent.glob("[!.]*.py")])
# Numba tells processors apart in an index, but numbers their files alike. Two machines that share
# a folder could take the same number, and so get each other's code.
_INGREDIENTS = [repr(PROCESSOR).encode(), *(path.read_bytes() for path in _SOURCES)]
_STAMP = hashlib.sha256(b"".join(_INGREDIENTS)).hexdigest()[:12]


class _Files(caching.CompileResultCacheImpl):
    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return super().get_filename_base(f"{fullname}-{_STAMP}", abiflags)


class _Cache(caching.FunctionCache):
    _impl_class: Any = _Files

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # or saving would stumble on the same index
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(sig, data)


def cache_for(function: Callable[..., Any]) -> Any:
    """Return the cache of a function; it keeps nothing if there is nowhere to write."""
    try:
        return _Cache(function)
    except (RuntimeError, OSError, ValueError):  # how Numba's ways of finding a folder give up
        return caching.NullCache()
