"""Pictures, which draw themselves in a notebook."""

import shutil
import subprocess
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from . import _native
from ._files import write_whole
from .errors import RefusedError, tell


@dataclass(frozen=True, repr=False)
class Picture:
    """A graph. Graphviz lays it out if its `dot` is on PATH, and else efsc does."""

    _graph: _native.Picture

    def to_dot(self) -> str:
        """Its text in DOT, with every label in full."""
        return self._graph.to_dot()

    def to_svg(self) -> str:
        """Its image. It warns first if there are too many edges to read."""
        options = _native.Options({})
        if warning := self._graph.warning(options):
            tell(warning, is_note=False)
        if not (dot := shutil.which("dot")):
            return self._graph.to_svg(options)
        drawing = self._graph.to_drawing()
        run = subprocess.run(
            [dot, "-Tsvg"], input=drawing, capture_output=True, encoding="utf-8", check=False
        )
        if run.returncode != 0:
            raise RefusedError(f"`dot` failed: {run.stderr.strip()}")
        return run.stdout[run.stdout.index("<svg") :]

    def save(self, path: str | PathLike[str]) -> None:
        """Writes it as SVG."""
        write_whole(Path(path), self.to_svg())

    def __repr__(self) -> str:
        return f"<efsc.Picture: {self._graph.warning(_native.Options({})) or 'see to_svg()'}>"

    def _repr_svg_(self) -> str | None:
        # Showing a value should not keep a notebook waiting for a tangle.
        if self._graph.warning(_native.Options({})):
            return None
        try:
            return self.to_svg()
        except RefusedError:
            return None
