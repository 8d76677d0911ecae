"""Output files, written whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from diametral.errors import DiametralError

PathLike = str | os.PathLike[str]

_RANDOM_BYTES = 8  # In the name of a draft, so that two writers in one folder do not pick the same.


def check_writable(path: PathLike) -> None:
    """Raise now what `write_whole` would raise after the work is done."""
    _write(path, b"", keep=False)


def make_folder(path: PathLike) -> None:
    """A folder that takes files, made if it is not there."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DiametralError(f"cannot make the folder {path}: {error.strerror}") from None
    check_writable(Path(path, "probe"))


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write beside the target, then rename: a reader, or a crash, sees the old file or the new one."""
    _write(path, content.encode(errors="replace") if isinstance(content, str) else content, keep=True)


def draft_beside(target: Path) -> Path:
    return target.with_name(f".{secrets.token_hex(_RANDOM_BYTES)}.tmp")


def _write(path: PathLike, content: bytes, *, keep: bool) -> None:
    try:
        if os.path.isdir(path):
            raise DiametralError(f"cannot write {path}: it is a folder")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise DiametralError(f"cannot write {path}: it is read-only")
        if os.path.exists(path) and not os.path.isfile(path):  # A pipe or a device must not be replaced.
            if keep:
                Path(path).write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        draft = draft_beside(target)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if keep:
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except FileNotFoundError:
        raise DiametralError(f"cannot write {path}: its folder does not exist or takes no files") from None
    except OSError as error:
        raise DiametralError(f"cannot write {path}: {error.strerror}") from None
