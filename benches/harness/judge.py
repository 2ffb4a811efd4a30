"""Decides whether a chart shows the same thing as its reference.

Two correct renderers differ in anti-aliasing and glyph placement, so pixels are compared after a light blur, and each
may find its partner one pixel away. Text is compared as strings.
"""

import io
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

import numpy as np
import numpy.typing as npt
from PIL import Image, ImageFilter

SIZE_SLACK = 2  # pixels, each way
COLOR_SLACK = 20  # of 255, in the worst channel
TEXT_SLACK = 56  # the same near dark gray pixels, where the weight of glyphs differs between renderers
GRID_SLACK = 10  # the same among pale gray pixels, so that a missing grid line counts
MOST_WRONG_SHARE = 0.005  # of the inked pixels

Pixels = npt.NDArray[np.int16]
Mask = npt.NDArray[np.bool_]


def _lines(node: ElementTree.Element) -> Iterator[str]:
    if node.get("opacity") == "0" or node.get("display") == "none":
        return
    if node.tag.rpartition("}")[2] != "text":
        for child in node:
            yield from _lines(child)
        return
    spans = [child for child in node if child.tag.endswith("tspan")]
    for line in spans or [node]:
        if text := " ".join("".join(line.itertext()).split()):
            yield text


def text_difference(our_svg: str, their_svg: str) -> str | None:
    """How the visible lines of text differ, if they do."""
    ours, theirs = (Counter(_lines(ElementTree.fromstring(svg))) for svg in (our_svg, their_svg))
    missing, extra = sorted((theirs - ours).elements()), sorted((ours - theirs).elements())
    return f"text: missing {missing[:4]}, extra {extra[:4]}" if missing or extra else None


def on_white(png: bytes) -> Image.Image:
    """A picture with no alpha."""
    image = Image.open(io.BytesIO(png)).convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def _blurred(image: Image.Image, size: tuple[int, int]) -> Pixels:
    canvas = Image.new("RGB", size, image.getpixel((0, 0)))
    canvas.paste(image)
    return np.asarray(canvas.filter(ImageFilter.GaussianBlur(0.8)), dtype=np.int16)


def _unexplained(a: Pixels, b: Pixels) -> Mask:
    """The pixels of `a` outside the range of colors that `b` has within one pixel."""
    height, width, _ = a.shape
    padded = np.pad(b, ((1, 1), (1, 1), (0, 0)), mode="edge")
    near = [padded[y : y + height, x : x + width] for y in range(3) for x in range(3)]
    darkest = np.minimum.reduce(near)
    gap = np.maximum(darkest - a, a - np.maximum.reduce(near)).max(axis=2)
    gray = (np.ptp(a, axis=2) < 8) & (np.ptp(b, axis=2) < 8)
    pale = np.minimum(a, darkest).min(axis=2) > 225
    return np.asarray(gap > np.where(gray, np.where(pale, GRID_SLACK, TEXT_SLACK), COLOR_SLACK))


def _wrong_and_inked(ours: Image.Image, theirs: Image.Image) -> tuple[Mask, Mask]:
    size = (max(ours.width, theirs.width), max(ours.height, theirs.height))
    a, b = _blurred(ours, size), _blurred(theirs, size)
    paper = b[0, 0]
    inked = (np.abs(a - paper).max(axis=2) > 24) | (np.abs(b - paper).max(axis=2) > 24)
    return _unexplained(a, b) | _unexplained(b, a), inked


def wrong_share(ours: Image.Image, theirs: Image.Image) -> float:
    """The share of inked pixels that differ."""
    wrong, inked = _wrong_and_inked(ours, theirs)
    return int(wrong.sum()) / max(int(inked.sum()), 1)


def picture_difference(ours: Image.Image, theirs: Image.Image) -> str | None:
    """How the sizes or the pixels differ, if they do."""
    if max(abs(ours.width - theirs.width), abs(ours.height - theirs.height)) > SIZE_SLACK:
        return f"size: {ours.size}, and Vega's is {theirs.size}"
    share = wrong_share(ours, theirs)
    return f"pixels: {share:.1%} of the ink differs" if share > MOST_WRONG_SHARE else None


def side_by_side(ours: Image.Image, theirs: Image.Image) -> Image.Image:
    """Ours, theirs, and the pixels that differ in red."""
    wrong, _ = _wrong_and_inked(ours, theirs)
    height, width = wrong.shape
    sheet = Image.new("RGB", (3 * width, height), "white")
    sheet.paste(ours)
    sheet.paste(theirs, (width, 0))
    sheet.paste(Image.blend(theirs, Image.new("RGB", theirs.size, "white"), 0.75), (2 * width, 0))
    sheet.paste("red", (2 * width, 0), Image.fromarray(wrong))
    return sheet
