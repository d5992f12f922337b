"""The one way in which mfl writes a file: whole or not at all, and never over what the user would miss."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from io import FileIO
from pathlib import Path
from secrets import token_hex

from mfl.model.document import FORMAT
from mfl.model.validation import MAX_FILE_BYTES, InputError
from mfl.model.words import visible

_DESCRIPTORS = (Path("/dev/fd"), Path("/proc/self/fd"))


@dataclass(frozen=True)
class Kind:
    """A kind of file, which is told by how its content starts."""

    name: str
    start: bytes  # a regular expression

    def holds(self, content: bytes) -> bool:
        return re.match(rb"(?is)(\xef\xbb\xbf)?\s*(\Z|%b)" % self.start, content) is not None  # an empty one is of any


SCENARIO = Kind("a scenario file", rb'\{.*?"format"\s*:\s*"%b"' % FORMAT.encode())
PAGE = Kind("an HTML page", rb"<!doctype html|<html>")


class Output:
    """A file to write. Make it before the work starts, since that is when it refuses.

    It refuses to be one of the `inputs`, under any name, and, given a `kind`, an existing file of another.
    """

    def __init__(self, path: str | Path, kind: Kind | None = None, inputs: Iterable[str | Path | None] = ()) -> None:
        self.path, self._as_given = Path(path), path
        with self._refusing():
            if not self.path.is_file():
                return
            if any(given and Path(given).exists() and self.path.samefile(given) for given in inputs):
                raise InputError(f"{path} is an input, and would be lost. Choose another name.")
            if kind and not self._is_stream():
                with self.path.open("rb") as file:
                    if not kind.holds(file.read(MAX_FILE_BYTES)):
                        raise InputError(
                            f"{path} exists and is not {kind.name}, so it would be lost. "
                            "Choose another name, or delete it first."
                        )

    @property
    def is_stdout(self) -> bool:
        return self._standard_stream() == 1

    def write(self, content: str | bytes) -> None:
        """Make this the file's content. If that fails, the file stays as it was."""
        data = content.replace("\n", os.linesep).encode() if isinstance(content, str) else content
        with self._refusing():
            if self._is_stream():
                self._pour(data)
                return
            target = Path(os.path.realpath(self.path))  # a link stays a link
            try:
                _replace(target, data)
            except OSError as error:
                if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS) or not target.exists():
                    raise
                _overwrite(target, data)  # its folder is not ours to change, or the file is mounted by itself

    def append(self, data: bytes, after: int | None = None) -> None:
        """Add all of this or none, at the end, or else `after` so many bytes in place of the rest."""
        with self._refusing():
            if after is not None and self.path.is_file():
                os.truncate(self.path, after)
            if self._is_stream():
                self._pour(data)
                return
            with FileIO(self.path, "ab") as file:
                _extend(file, data)

    def _standard_stream(self) -> int | None:
        """The descriptor of standard output or error, if this file is one of them."""
        for descriptor, stream in ((1, sys.__stdout__), (2, sys.__stderr__)):
            with suppress(OSError):
                if stream and os.path.samestat(self.path.stat(), os.fstat(descriptor)):
                    return descriptor
        return None

    def _is_stream(self) -> bool:
        """Whether it is a device, a pipe, or a file that the shell has opened for us. None of these is replaced."""
        if self._standard_stream() or self.path.parent in _DESCRIPTORS:
            return True
        try:
            return not stat.S_ISREG(self.path.stat().st_mode)
        except FileNotFoundError:
            return False

    def _pour(self, data: bytes) -> None:
        # Opened again, a redirected standard output would have a position of its own, and later lines would overwrite.
        descriptor = self._standard_stream()
        if descriptor and sys.stdout:
            sys.stdout.flush()
        with FileIO(descriptor, "wb", closefd=False) if descriptor else FileIO(self.path, "ab") as stream:
            _write_all(stream, visible(data.decode(errors="replace"), "\n").encode() if stream.isatty() else data)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot write {self._as_given}: {error.strerror}. Choose another file or folder."
            ) from None


def _replace(target: Path, data: bytes) -> None:
    """Write a draft beside the file, and let it take the file's place in one step."""
    before = target.stat() if target.exists() else None
    if before and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".mfl-{token_hex(8)}")
    try:
        with FileIO(draft, "xb") as file:
            if before:
                with suppress(OSError):  # not every file system has owners and modes
                    draft.chmod(stat.S_IMODE(before.st_mode))
                    if sys.platform != "win32":
                        os.chown(draft, before.st_uid, before.st_gid)
            _write_all(file, data)
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _overwrite(target: Path, data: bytes) -> None:
    """In place. The room is claimed first, so that a full disk leaves the old content."""
    with FileIO(target, "r+b") as file:
        _extend(file, data[target.stat().st_size :])
        file.seek(0)
        _write_all(file, data)
        file.truncate()


def _extend(file: FileIO, data: bytes) -> None:
    end = file.seek(0, os.SEEK_END)
    try:
        _write_all(file, data)
    except BaseException:
        file.truncate(end)
        raise


def _write_all(file: FileIO, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(file.fileno(), rest) :]
