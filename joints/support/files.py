"""Reading text as people save it, and writing files so that nothing is lost."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import uuid
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]
BACKSLASH_ADVICE = (
    "between double quotes a backslash starts an escape; write a path with /, or in single quotes"
)
_ESCAPED = {"\t": "a tab", "\n": "a line break", "\r": "a line break"}
_read: ContextVar[dict[str, bytes]] = ContextVar("files read")


@contextlib.contextmanager
def files_read() -> Iterator[dict[str, bytes]]:
    """What is read within it, by path: the very bytes, even of a file that changes later."""
    token = _read.set({})
    try:
        yield _read.get()
    finally:
        _read.reset(token)


def note_read(name: str, content: bytes) -> None:
    _read.get({})[name] = content


def file_error(path: PathLike, fix: str) -> InputError:
    return InputError("file", os.fspath(path), fix)


def _why_it_will_not_open(name: str, error: Exception) -> str:
    if control := re.search(r"[\x00-\x1f]", name):
        return f"the path holds {_ESCAPED.get(control[0], 'a control character')}: {BACKSLASH_ADVICE}"
    return f"{getattr(error, 'strerror', None) or error}; check the path"


def read_bytes(path: PathLike, limit: int) -> bytes:
    try:
        with open(path, "rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise file_error(path, _why_it_will_not_open(os.fspath(path), error)) from None
    if len(content) > limit:
        raise file_error(path, f"larger than the limit of {limit:,} bytes; is it the right file?")
    note_read(os.fspath(path), content)
    return content


def _from_a_code_page(content: bytes) -> str:
    """As Windows-1252. In the two-byte code pages a character may end in the byte of a backslash, which is none."""
    return re.sub(rb"(?<=[\x81-\xfe])\\", b"?", content).decode("cp1252", errors="replace")


def read_text(path: PathLike, limit: int) -> str:
    """UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, else Windows-1252; any line ending."""
    content = read_bytes(path, limit)
    head = content[:400]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif head.count(0) > len(head) / 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        with contextlib.suppress(UnicodeDecodeError):
            text = _from_a_code_page(content) if encoding == "cp1252" else content.decode(encoding)
            text = text.lstrip("\ufeff").rstrip("\x1a")
            if "\0" not in text:
                return text.replace("\r\n", "\n").replace("\r", "\n")
    raise file_error(path, "this is not a text file; save it as UTF-8")


@contextlib.contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """A scratch path to write to, which takes the place of ``target`` only once it is whole."""
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        yield scratch
        with open(scratch, "r+b") as file:
            os.fsync(file.fileno())
        os.replace(scratch, target)
    finally:
        scratch.unlink(missing_ok=True)


def move_together(moves: Mapping[Path, Path]) -> None:
    """Move each file to its new path. If one will not move, as on Windows when it is open, all are put back."""
    with contextlib.ExitStack() as undo:
        for old, new in moves.items():
            try:
                os.replace(old, new)
            except OSError as error:
                reason = f"{error.strerror}; nothing was changed. Close it, or choose another folder"
                raise type(error)(error.errno, reason, os.fspath(old)) from None
            undo.callback(os.replace, new, old)
        undo.pop_all()


def remove_unfinished(folder: Path) -> None:
    """The scratch files of a writer that was killed. No other may be at work there."""
    for path in folder.glob(".*.partial"):
        if re.fullmatch(r"\.[0-9a-f]{32}\.partial", path.name):
            path.unlink(missing_ok=True)


def write_atomically(target: Path, content: bytes) -> None:
    with atomic_path(target) as scratch:
        scratch.write_bytes(content)


def write_new(path: PathLike, content: bytes, overwrite: bool = False) -> Path:
    """Write one file that the user named, refusing to replace a different one unless told to."""
    target = Path(path)
    if target.exists() and not target.is_file():
        raise InputError("--to", os.fspath(path), "this is not a file; give a file name")
    if target.exists() and not overwrite and target.read_bytes() != content:
        raise InputError("--to", os.fspath(path), "the file exists; choose another name, or pass --force")
    write_atomically(target, content)
    return target
