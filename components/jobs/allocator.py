"""Keeps a process with many threads from holding on to memory that it has freed."""

import ctypes
import platform

_M_ARENA_MAX = -8  # of mallopt(3)


def share_one_heap() -> None:
    """glibc gives each thread a heap, and each would keep the large arrays that it once held."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
