"""The one way to write a file: whole, or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from exactlp.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes | Iterable[str]) -> None:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    pieces: Iterable[str | bytes] = [content] if isinstance(content, str | bytes) else content
    chunks = (piece.encode() if isinstance(piece, str) else piece for piece in pieces)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe: no renaming
            with open(path, "wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    draft = target.with_name(f".exactlp-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.writelines(chunks)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
