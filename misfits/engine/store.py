"""A folder of finished chunks, so that work is done once and survives a kill."""

import hashlib
import io
import os
import warnings
from pathlib import Path

import numpy as np

from ..output.files import atomic_write, path_of
from .chunks import UNREPEATABLE, Arrays

STORE_FORMAT = 1


class Store:
    """An entry is the SHA-256 of its key and its contents, followed by the contents: a compressed .npz."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        folder = path_of(folder, "store")
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"store must be a folder, and {folder} is a file.")
        self.folder = folder / f"v{STORE_FORMAT}"

    def get(self, key: str) -> Arrays | None:
        path = self._path(key)
        try:
            entry = path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        if entry[:32] != _checksum(key, entry[32:]):
            warnings.warn(f"The stored entry {path} is damaged, and is being computed again.", stacklevel=2)
            return None
        with np.load(io.BytesIO(entry[32:])) as arrays:
            return dict(arrays)

    def put(self, key: str, arrays: Arrays) -> None:
        if UNREPEATABLE in arrays:
            return
        contents = io.BytesIO()
        np.savez_compressed(contents, **arrays)  # type: ignore[arg-type]
        with atomic_write(self._path(key)) as file:
            file.write(_checksum(key, contents.getvalue()) + contents.getvalue())

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key[2:]}.chunk"


def _checksum(key: str, contents: bytes) -> bytes:
    return hashlib.sha256(key.encode() + contents).digest()
