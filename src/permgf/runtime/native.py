"""The compiled kernel, if it was built. permgf works without it."""

from __future__ import annotations

import os
from functools import cache
from typing import Any

from permgf.runtime.store import is_off

_INTERFACE = 3  # as `permgf_interface` returns it; a library from other sources is left unused


def path() -> str | None:
    from importlib.machinery import EXTENSION_SUFFIXES

    folder = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    names = (os.path.join(folder, "_kernel" + suffix) for suffix in EXTENSION_SUFFIXES)
    return next(filter(os.path.isfile, names), None)


@cache
def _loaded() -> Any:
    if (found := path()) is None:
        return None
    import ctypes

    try:
        loaded = ctypes.CDLL(found)
    except OSError:
        return None
    return loaded if loaded.permgf_interface() == _INTERFACE else None


def is_switched_off() -> bool:
    return is_off(os.environ.get("PERMGF_KERNEL", ""))


def library() -> Any:
    """The kernel as ctypes has it, or None."""
    return None if is_switched_off() else _loaded()


def status() -> str:
    if _loaded() is None:
        return "without the compiled kernel"
    return "with the compiled kernel" + ", which PERMGF_KERNEL turns off" * is_switched_off()
