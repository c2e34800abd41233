"""Draws an uploaded picture again, so that nothing but its pixels is kept.

`cleaning` runs this as a program: `python -m patients.photos.redrawing RAW PHOTO THUMBNAIL`. It prints JSON.
"""

import io
import json
import math
import os
import resource
import sys
from contextlib import suppress
from pathlib import Path

from PIL import Image, ImageCms
from PIL.ExifTags import Base
from pillow_heif import register_heif_opener

from patients.photos import limits

# A 12-megapixel photo keeps every pixel. The longest side is what a phone's graphics chip can show.
KEPT_PIXELS, LONGEST_SIDE = 16_000_000, 16_384
THUMBNAIL_SIDE = 320
MOST_CPU_S, MOST_MEMORY = 60, 2 * 2**30
NICENESS = 5

TO_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
# How the files that are taken begin, and at which byte. One that begins so and will not open is damaged.
SIGNATURES = ((0, b"\xff\xd8\xff"), (0, b"\x89PNG"), (4, b"ftyphei"), (4, b"ftypmif1"))


class Unusable(Exception):
    """Its arguments are a code and a sentence."""


def redraw(raw: Path, photo: Path, thumbnail: Path) -> tuple[int, int]:
    """Writes both as JPEGs, and gives the photo's width and height."""
    picture = _read(raw)
    # Color is stored for every pixel. The usual halving would smear an ECG's red grid.
    picture.save(photo, "JPEG", quality=90, subsampling="4:4:4", optimize=True)
    size = picture.size
    picture.thumbnail((THUMBNAIL_SIDE, THUMBNAIL_SIDE))
    picture.save(thumbnail, "JPEG", quality=80)
    return size


def _read(raw: Path) -> Image.Image:
    try:
        with Image.open(raw, formats=["JPEG", "PNG", "HEIF"]) as original:
            if (megapixels := math.ceil(original.width * original.height / 1e6)) > limits.MOST_MEGAPIXELS:
                raise Unusable("too_many_pixels", f"This photo has {megapixels:,} megapixels.")
            original.load()
            picture = _in_srgb(_shrunk(_opaque(original)), original.info.get("icc_profile"))
            turn = TO_UPRIGHT.get(_orientation(original))
            picture = picture.copy() if turn is None else picture.transpose(turn)
    except (OSError, SyntaxError, ValueError, EOFError, RuntimeError) as error:
        with raw.open("rb") as file:
            start = file.read(16)
        if any(start.startswith(signature, at) for at, signature in SIGNATURES):
            raise Unusable("damaged_photo", "This photo is damaged or cut short. Take it again.") from error
        raise Unusable("not_a_photo", "This file is not a JPEG, PNG or HEIC photo.") from error
    picture.info = {}  # Pillow would write a comment that it found here into the new file.
    return picture


def _orientation(original: Image.Image) -> int:
    """A HEIC's decoder has already turned it, and reports it as upright."""
    with suppress(SyntaxError, ValueError, TypeError):  # Broken metadata does not spoil the picture.
        return int(original.getexif().get(Base.Orientation, 1))
    return 1


def _opaque(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):  # Converting 16-bit gray would turn all but the darkest of it white.
        return picture.point(lambda value: value / 257).convert("L")
    if picture.has_transparency_data:  # A black trace on a clear background must not become black on black.
        paper = Image.new("RGBA", picture.size, "white")
        return Image.alpha_composite(paper, picture.convert("RGBA")).convert("RGB")
    return picture if picture.mode in ("RGB", "L", "CMYK") else picture.convert("RGB")


def _shrunk(picture: Image.Image) -> Image.Image:
    width, height = picture.size
    scale = min(math.sqrt(KEPT_PIXELS / (width * height)), LONGEST_SIDE / max(width, height))
    if scale >= 1:
        return picture
    return picture.resize((max(1, int(width * scale)), max(1, int(height * scale))), Image.Resampling.LANCZOS)


def _in_srgb(picture: Image.Image, profile: bytes | None) -> Image.Image:
    """The color profile is dropped too, so the colors are changed to those that a browser assumes."""
    if profile:
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            return ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, outputMode="RGB") or picture
    return picture if picture.mode == "RGB" else picture.convert("RGB")


def _limit_this_process() -> None:
    os.nice(NICENESS)
    os.umask(0o077)
    # A core dump would hold the photo.
    most = {resource.RLIMIT_CPU: MOST_CPU_S, resource.RLIMIT_DATA: MOST_MEMORY, resource.RLIMIT_CORE: 0}
    for kind, limit in most.items():
        with suppress(ValueError):  # The system's own limit is lower, or it has no such limit.
            resource.setrlimit(kind, (limit, limit))


def main(raw: Path, photo: Path, thumbnail: Path) -> dict[str, object]:
    _limit_this_process()
    Image.MAX_IMAGE_PIXELS = None  # `_read` has a lower limit, and says how many there were.
    register_heif_opener(thumbnails=False, depth_images=False, aux_images=False, decode_threads=1)
    try:
        return {"size": redraw(raw, photo, thumbnail)}
    except Unusable as unusable:
        return {"refusal": unusable.args}
    except OSError as error:  # From writing, since `_read` lets none through.
        return {"errno": error.errno}


if __name__ == "__main__":
    print(json.dumps(main(*map(Path, sys.argv[1:]))))
