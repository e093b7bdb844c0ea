"""The entry point. Imports are most of a small job's time, so two processes share them."""

from __future__ import annotations

import os
import signal
import sys
from contextlib import closing

from permgf.runtime.worker import Worker

WORKER = Worker(fork=True)  # for every job of the command line


def _open_closed_streams() -> None:
    """Else a pipe to the worker would take the number of a closed one."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def main() -> None:
    _open_closed_streams()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # end as Ctrl-C does: tidily
    with closing(WORKER):
        if sys.argv[1:2] != ["batch"]:  # which has workers of its own
            WORKER.start(preload="permgf.cli.jobs")
        from permgf.cli.main import dispatch

        dispatch()
