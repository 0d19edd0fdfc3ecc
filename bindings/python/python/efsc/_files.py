"""Writing files."""

import shutil
import tempfile
from pathlib import Path


def write_whole(path: Path, text: str) -> None:
    """Replaces a file, whole or not at all."""
    path = path.resolve()
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.write_bytes(text.encode())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
