"""Errors meant for users. They are shown as one line, without a traceback."""

import errno
from os import PathLike

_REMEDIES = {
    errno.EACCES: "run this as its owner, or change its owner (`chown -R`) or mode",
    errno.EROFS: "mount it for writing, or work on a copy",
    errno.ENOSPC: "make room, and run this again",
    errno.EDQUOT: "make room, and run this again",
}


class BibmillError(Exception):
    """Something that the user can mend."""


class FileError(BibmillError):
    """A file that cannot be used. Line 0 means the file as a whole."""

    def __init__(self, path: str | PathLike[str], cause: str, line: int = 0) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = str(path), cause, line

    def __str__(self) -> str:
        return f"{place(self.path, self.line)}: {self.cause}"


class QueryError(BibmillError):
    """A query that cannot be understood. `position` counts characters from 0."""

    def __init__(self, cause: str, query: str = "", position: int | None = None) -> None:
        super().__init__(cause, query, position)
        self.cause, self.query, self.position = cause, query, position

    def __str__(self) -> str:
        return self.cause if self.position is None else f"at character {self.position + 1}: {self.cause}"


def newer_format(path: str | PathLike[str]) -> FileError:
    return FileError(path, "was written by a newer bibmill; upgrade this one")


def damaged(path: str | PathLike[str]) -> FileError:
    return FileError(path, "is damaged; `bibmill verify` says how to mend it")


def place(path: str, line: int) -> str:
    return f"{path}:{line}" if line else path


def explain(error: BibmillError | OSError) -> str:
    """The one line that a user sees."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {cause_of(error)}" if error.filename else cause_of(error)
    return str(error)


def cause_of(error: OSError) -> str:
    """The system's words, and what to do."""
    return "; ".join(filter(None, [error.strerror, _REMEDIES.get(error.errno or 0)]))
