"""A finished chart."""

from __future__ import annotations

import io
import json
import os
from typing import IO, Any, Literal, TypeAlias

from . import _native
from ._faults import Error, Warning, forget_line, warn

Format: TypeAlias = Literal["png", "svg", "pdf", "jpeg", "jpg"]
#: What `on_warning` can do: tell the `warnings` module, raise an `Error`, or only keep it in `Drawing.warnings`.
OnWarning: TypeAlias = Literal["warn", "raise", "keep"]
MimeBundle: TypeAlias = tuple[dict[str, Any], dict[str, Any]]


class Drawing:
    """A chart that is laid out and annotated, as `draw` gives it. It can be encoded any number of times."""

    __module__ = "callout"

    def __init__(self, request: _native.Request, *, has_lines: bool, on_warning: OnWarning) -> None:
        self._request = request
        self._has_lines = has_lines
        self._on_warning = on_warning
        self._warnings_told = 0
        self._drawn = self._draw()
        self._tell_warnings()

    @property
    def report(self) -> dict[str, Any]:
        """The image's size, where each annotation went and the picture's faults, as `--report` writes them."""
        report: dict[str, Any] = json.loads(self._drawn.report())
        return report

    @property
    def warnings(self) -> list[Warning]:
        """What was wrong but could be drawn. Encoding can add to them, such as for a link that is left out."""
        found = [Warning(**fields) for fields in json.loads(self._drawn.warnings())]
        if not self._has_lines:
            for warning in found:
                forget_line(warning)
        return found

    def png(self) -> bytes:
        """The chart as a PNG file."""
        return self._encode("png")

    def svg(self) -> str:
        """The chart as an SVG document."""
        return self._encode("svg").decode()

    def pdf(self) -> bytes:
        """The chart as a PDF file, with embedded fonts and selectable text."""
        return self._encode("pdf")

    def jpeg(self) -> bytes:
        """The chart as a JPEG file. What is transparent becomes white."""
        return self._encode("jpeg")

    def save(self, file: str | os.PathLike[str] | IO[bytes] | IO[str], format: Format | None = None) -> None:
        """Writes the chart to a path, whole or not at all, or to an open file.

        Args:
            file: A path, or a file that is open for bytes. For SVG it may be open for text.
            format: By default, the one that the file's extension names.
        """
        chosen = format or extension(file)
        if not chosen:
            raise Error("the file's name gives no format", "output", help='pass format="png", "svg", "pdf" or "jpeg"')
        if isinstance(file, str | os.PathLike):
            self._usable().save(os.fspath(file), chosen, before_commit=self._tell_warnings)
            return
        image = self._encode(chosen)
        stream: IO[Any] = file
        stream.write(image.decode() if chosen.lower() == "svg" and _takes_text(file) else image)

    def __repr__(self) -> str:
        width, height = self._drawn.size()
        return f"<callout.Drawing, {width:g} x {height:g} px>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> MimeBundle:
        """Shows a notebook the PNG at the chart's own size, so that a greater scale makes it sharper."""
        width, height = self._drawn.size()
        size = {"width": round(width), "height": round(height)}
        return {"image/png": self.png()}, {"image/png": size}

    def _draw(self) -> _native.Drawing:
        try:
            return self._request.draw()
        except Error as error:
            if not self._has_lines:
                forget_line(error)
            raise

    def _usable(self) -> _native.Drawing:
        # Ctrl-C in an earlier encoding has cancelled that drawing for good.
        if self._drawn.is_cancelled():
            self._drawn = self._draw()
        return self._drawn

    def _encode(self, format: str) -> bytes:
        image = self._usable().encode(format)
        self._tell_warnings()
        return image

    def _tell_warnings(self) -> None:
        if self._on_warning == "keep":
            return
        found = self.warnings
        if found and self._on_warning == "raise":
            raise Error(**vars(found[0]))
        new = found[self._warnings_told :]
        self._warnings_told += len(new)
        for warning in new:
            warn(warning)


def extension(file: object) -> str:
    """The ending of a path or of an open file's name, without the dot. It is empty if there is none."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    return os.path.splitext(name)[1][1:].lower() if isinstance(name, str | os.PathLike) else ""


def _takes_text(file: object) -> bool:
    # A temporary file only wraps its stream, but passes on the stream's encoding.
    return isinstance(file, io.TextIOBase) or getattr(file, "encoding", None) is not None
