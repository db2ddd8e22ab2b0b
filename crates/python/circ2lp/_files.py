"""Writing files so that a failed call leaves the existing ones as they were."""

import codecs
import gzip
import io
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

from . import _native
from ._errors import MissingFileError

Path = str | os.PathLike[str]
Target = Path | IO[Any]
Sink = Callable[[bytes], object]

_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def existing(path: Path) -> str:
    """A path to read, or the error that Python code expects if there is no such file."""
    name = os.fspath(path)
    if name != "-" and not os.path.lexists(name):
        error = MissingFileError(f"cannot read {name}: there is no such file")
        error.path = name
        raise error
    return name


def name_of(target: Target) -> str:
    """The name whose ending tells a target's format. It is empty if there is none."""
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", "")
    return os.fspath(name) if isinstance(name, str | os.PathLike) else ""


@contextmanager
def sink_for(target: Target) -> Iterator[Sink]:
    """Where to send bytes for a path, gzipped if it ends in `.gz`, or for a binary or text file."""
    if isinstance(target, str | os.PathLike):
        with _replacing(os.fspath(target)) as file:
            if os.fspath(target).lower().endswith(".gz"):
                with gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0) as packed:
                    yield packed.write
            else:
                yield file.write
    elif not hasattr(target, "write"):
        raise TypeError(f"expected a path or an open file, not {type(target).__name__}")
    elif isinstance(target, io.TextIOBase) or hasattr(target, "encoding"):
        decoder = codecs.getincrementaldecoder("utf-8")()
        yield lambda chunk: target.write(decoder.decode(chunk))
    else:
        yield target.write


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    if path.startswith(_DESCRIPTORS) or (os.path.exists(path) and not os.path.isfile(path)):
        # A pipe, a device or an open descriptor cannot be replaced.
        with open(path, "ab") as file:
            yield file
        return
    real = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(real), f".circ2lp-{os.urandom(8).hex()}")
    try:
        unnamed = _unnamed_file(os.path.dirname(real))
        with unnamed or open(temporary, "xb") as file:
            handle = f"/proc/self/fd/{file.fileno()}" if unnamed else temporary
            if os.path.exists(real):
                # A rename would get past a read-only file.
                open(real, "ab").close()
                shutil.copymode(real, handle)
            yield file
            if unnamed:
                file.flush()
                # The path is absolute, and the descriptor only makes Python follow the link.
                os.link(handle, temporary, src_dir_fd=file.fileno())
        os.replace(temporary, real)
    except OSError as error:
        if temporary in (error.filename, error.filename2):
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _unnamed_file(folder: str) -> IO[bytes] | None:
    """A file that not even SIGKILL leaves behind, where the system has such files and can name them later."""
    flag = getattr(os, "O_TMPFILE", None)
    if flag is None or not os.path.isdir("/proc/self/fd"):
        return None
    try:
        return open(os.open(folder, flag | os.O_WRONLY, 0o666), "wb")
    except OSError:
        return None


def write_proof(task: _native.Task, report: _native.Report, folder: Path | None) -> None:
    """Write a report's proof, if it has one. The files take their names only when all are complete."""
    if folder is None or not report.proof_files():
        return
    os.makedirs(folder, exist_ok=True)
    with ExitStack() as files:
        for name in report.proof_files():
            report.write_proof_file(task, files.enter_context(sink_for(os.path.join(folder, name))), name)
