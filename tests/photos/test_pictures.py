"""What becomes of the picture: its lines stay, its metadata goes, and a bad file is refused by name."""

import io
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageCms, ImageOps, ImageStat, PngImagePlugin
from PIL.ExifTags import GPS, IFD, Base

from agencies.errors import BadInput
from patients.photos import cleaning, files, limits
from tests.support.photos import GRID, PAPER, ecg, encoded

pytestmark = pytest.mark.same_on_any_database

SECRET = "Quorra Zyx"
FORMATS = ["JPEG", "PNG", "HEIF"]


@pytest.fixture
def clean(data):
    def run(content):
        (raw := data / "raw").write_bytes(content)
        size = cleaning.clean(raw, "name")
        photo = Image.open(io.BytesIO(files.photo("name").read_bytes()))
        assert (photo.format, photo.size) == ("JPEG", size)
        return photo

    return run


def difference(one, other):
    """The mean error of the worst color, out of 255."""
    return max(ImageStat.Stat(ImageChops.difference(one.convert("RGB"), other.convert("RGB"))).mean)


def segments(jpeg):
    """The markers that come before the pixels."""
    at, found = 2, set()
    while (marker := jpeg[at + 1]) != 0xDA:
        found.add(marker)
        at += 2 + int.from_bytes(jpeg[at + 2 : at + 4])
    return found


def grid_contrast(picture, square, drawn_width):
    """Of the faintest upright line along the top of the paper, as a share of what was drawn."""
    scale = picture.width / drawn_width
    y = round(1.5 * square * scale)
    green = [picture.getpixel((x, y))[1] for x in range(picture.width)]
    lines = (round(x * scale) for x in range(square, drawn_width - square, square))
    between = round(square * scale / 2)
    return min(green[x + between] - min(green[x - 1 : x + 3]) for x in lines) / (PAPER[1] - GRID[1])


@pytest.mark.parametrize(
    ("size", "square", "line", "kept"),
    [((4032, 3024), 14, 1, (4032, 3024)), ((8064, 6048), 28, 2, (4618, 3464))],
    ids=["12 megapixels", "48 megapixels"],
)
def test_every_line_of_an_ecg_s_grid_is_kept(clean, size, square, line, kept):
    photo = clean(encoded(ecg(*size, square, line), quality=100, subsampling=0))
    contrast = grid_contrast(photo, square, size[0])
    print(f"The faintest line has {contrast:.0%} of its contrast.")
    assert photo.size == kept
    assert contrast > (0.9 if size == kept else 0.5)
    assert Image.open(files.thumbnail("name")).size == (320, 240)


@pytest.mark.parametrize("format", FORMATS)
def test_a_photo_is_turned_upright_and_keeps_nothing_but_its_pixels(clean, format):
    exif = Image.Exif()
    exif[Base.Orientation], exif[Base.Artist] = 6, SECRET
    exif.get_ifd(IFD.GPSInfo)[GPS.GPSAreaInformation] = SECRET
    (text := PngImagePlugin.PngInfo()).add_text("comment", SECRET)
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    xmp = f"<x:xmpmeta>{SECRET}</x:xmpmeta>".encode()
    metadata = {
        "exif": exif.tobytes(),
        "xmp": xmp,
        "icc_profile": profile,
        "comment": SECRET,
        "pnginfo": text,
    }
    original = ecg(400, 240)
    original.paste("blue", (0, 0, 200, 120))
    content = encoded(original, format, quality=95, thumbnails=[64], **metadata)
    assert SECRET.encode() in content
    trailing = struct.pack(">I4s", 8 + len(SECRET), b"free") + SECRET.encode()

    assert difference(clean(content + trailing), original.rotate(-90, expand=True)) < 10
    for path in files.both("name"):
        written = path.read_bytes()
        assert segments(written) == {0xE0, 0xDB, 0xC0, 0xC4}  # The header, the tables and the size.
        assert (written[-2:], SECRET.encode() in written) == (b"\xff\xd9", False)
        assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("orientation", [2, 3, 4, 5, 7, 8, 99])
def test_each_orientation_is_applied(clean, orientation):
    (exif := Image.Exif())[Base.Orientation] = orientation
    picture = Image.new("RGB", (64, 32), "white")
    picture.paste("black", (0, 0, 32, 16))
    content = encoded(picture, exif=exif)
    assert difference(clean(content), ImageOps.exif_transpose(Image.open(io.BytesIO(content)))) < 2


GRAY = Image.new("RGB", (32, 32), (128, 128, 128))
UNUSUAL = {
    "16-bit gray": encoded(Image.new("I;16", (32, 32), 128 * 257), "PNG"),
    "half clear": encoded(Image.new("RGBA", (32, 32), (0, 0, 0, 127)), "PNG"),
    "palette": encoded(GRAY.quantize(), "PNG"),
    "CMYK": encoded(GRAY.convert("CMYK")),
    "progressive": encoded(GRAY, progressive=True),
    "with a second picture": encoded(GRAY, "MPO", save_all=True, append_images=[ecg(32, 32)]),
    "broken EXIF": encoded(GRAY, exif=b"Exif\0\0nonsense"),
    "broken profile": encoded(GRAY, icc_profile=b"nonsense"),
    "10-bit HEIC": encoded(Image.new("I;16", (32, 32), 128 * 257), "HEIF"),
}


@pytest.mark.parametrize("kind", UNUSUAL)
def test_an_unusual_file_keeps_its_shades(clean, kind):
    assert difference(clean(UNUSUAL[kind]), GRAY) < 3


def claiming(width, height):
    """A tiny PNG whose header claims this size."""
    content = bytearray(encoded(GRAY, "PNG"))
    content[16:24] = struct.pack(">II", width, height)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    return bytes(content)


WHOLE = {format: encoded(ecg(400, 240), format) for format in FORMATS}
BAD = {
    **{f"half a {name}": (one[: len(one) // 2], "damaged_photo", "cut short") for name, one in WHOLE.items()},
    "only a header": (WHOLE["HEIF"][:40], "damaged_photo", "cut short"),
    **{name: (encoded(GRAY, name), "not_a_photo", "not a JPEG") for name in ("GIF", "WEBP", "PDF")},
    "SVG": (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not_a_photo", "not a JPEG"),
    "bomb": (claiming(60_000, 60_000), "too_many_pixels", "3,600 megapixels"),
}


@pytest.mark.parametrize("kind", BAD)
def test_a_bad_file_is_refused_with_its_cause_and_the_limits(clean, kind):
    content, code, cause = BAD[kind]
    with pytest.raises(BadInput, match=cause) as refusal:
        clean(content)
    assert (refusal.value.code, refusal.value.detail.endswith(limits.IN_WORDS)) == (code, True)
