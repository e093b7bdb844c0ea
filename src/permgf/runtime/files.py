"""Writing a file so that it is either whole or as it was."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from permgf.runtime.errors import BadInput, PermgfError

_OF_THE_MACHINE = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT, errno.EIO)
_OFFICE = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers", ".docx", ".doc", ".odt", ".parquet")


def cannot(action: str, path: str, error: OSError) -> PermgfError:
    """A wrong path is bad input, but a full or failing disk is not."""
    kind = PermgfError if error.errno in _OF_THE_MACHINE else BadInput
    return kind(f"cannot {action} {path}: {error.strerror or error}")


def check_writable(path: str) -> None:
    """Fail before the work is done, not after."""
    if path.lower().endswith(_OFFICE):
        raise BadInput(
            f"permgf writes no {os.path.splitext(path)[1]} files; "
            "a spreadsheet opens CSV, from `batch -o FILE.csv` or `count --format csv`"
        )
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.isdir(folder):
        cause = "it is a folder" if os.path.isdir(path) else "its folder does not exist"
        raise BadInput(f"cannot write {path}: {cause}")


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """Write to a file beside `path`, which takes its place only if all went well."""
    target = os.path.realpath(path)
    temporary = f"{target}.{os.getpid()}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            with open(path, "wb") as stream:
                yield stream
            return
        with open(temporary, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(temporary, os.stat(target).st_mode)
        os.replace(temporary, target)
    except OSError as error:
        raise cannot("write", path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)
