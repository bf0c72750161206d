"""Memory that a solve has freed, but that the process still holds."""

from __future__ import annotations

import contextlib
import ctypes
import sys


def release_freed_memory() -> None:
    """glibc keeps a factorisation's memory for reuse, and Python's small objects cannot reuse it."""
    if sys.platform == "linux":
        # Other C libraries have no such function.
        with contextlib.suppress(AttributeError, OSError):
            ctypes.CDLL(None).malloc_trim(0)
