"""What is asked of a file before it is opened, and how a new one comes to exist whole."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..messages import IshigakiError

_CODES = {
    errno.ENOENT: "file.missing",
    errno.ENOSPC: "file.disk_full",
    errno.EACCES: "file.read_only",
    errno.EROFS: "file.read_only",
}


def check_is_file(path: Path) -> None:
    """Refuse what SQLite would create, or take for an empty database."""
    if not path.exists():
        raise IshigakiError("file.missing", path=path)
    if not path.is_file() or path.stat().st_size == 0:
        raise IshigakiError("file.not_geopackage", path=path)


def check_is_free(path: Path) -> None:
    """Refuse a name that is taken, even by a deleted file's journal, which SQLite would replay."""
    if path.exists():
        raise IshigakiError("file.exists", path=path)
    for journal in _journals(path):
        if journal.exists():
            raise IshigakiError("file.journal_left", path=path, journal=journal.name)


def check_writable(path: Path) -> None:
    """Refuse a file marked read-only, even for an administrator who could write it anyway."""
    folder = path.resolve().parent
    if not (
        os.access(path, os.W_OK) and path.stat().st_mode & 0o222 and os.access(folder, os.W_OK)
    ):
        raise IshigakiError("file.read_only", path=path)


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A draft beside `path` that takes its place if the block succeeds, and is removed if not."""
    draft = path.with_name(f".{secrets.token_hex(4)}.part{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        draft.replace(path)
    except OSError as error:
        code = _CODES.get(error.errno or 0, "file.failed")
        raise IshigakiError(code, path=path, reason=error.strerror) from error
    finally:
        for left in (draft, *_journals(draft)):
            if left.exists():
                left.unlink()


def _journals(path: Path) -> list[Path]:
    return [path.with_name(path.name + ending) for ending in ("-journal", "-wal", "-shm")]
