"""Draws pictures, and uploads them through the API."""

import io
import secrets

from PIL import Image, ImageDraw
from pillow_heif import register_heif_opener

register_heif_opener()

CHUNK = 200_000
PAPER, GRID, TRACE = (255, 245, 245), (235, 110, 110), (0, 0, 0)


def ecg(width=1200, height=600, square=10, line=1):
    """ECG paper with a trace. Each small square is `square` pixels wide."""
    picture = Image.new("RGB", (width, height), PAPER)
    draw = ImageDraw.Draw(picture)
    for at in range(0, max(width, height), square):
        thick = line * (1 if at % (5 * square) else 2) - 1
        draw.rectangle((at, 0, at + thick, height), GRID)
        draw.rectangle((0, at, width, at + thick), GRID)
    beat = [(0, 0), (3, 0), (4, 1.5), (5, 0), (7, 0), (7.5, -1), (8.3, 10), (9, 2), (12, 4), (15, 0), (20, 0)]
    for baseline in range(20 * square, height, 25 * square):
        for left in range(0, width, 20 * square):
            draw.line([(left + x * square, baseline - y * square) for x, y in beat], TRACE, 2 * line)
    return picture


def encoded(picture, format="JPEG", **options):
    picture.save(file := io.BytesIO(), format, **options)
    return file.getvalue()


SMALL = encoded(ecg(120, 80))


def begin(scene, tag, size, key, user="medic1", **more):
    body = {"tag": tag, "label": "ecg", "size": size} | more
    return scene.api.call(user, "PUT", f"incidents/{scene.id}/uploads/{key}/", body)


def append(scene, key, offset, chunk, user="medic1"):
    return scene.api.call(user, "PATCH", f"incidents/{scene.id}/uploads/{key}/?offset={offset}", chunk)


def upload(scene, tag, content=SMALL, key=None, user="medic1", **more):
    """The last response."""
    key = key or secrets.token_hex(8)
    response = begin(scene, tag, len(content), key, user, **more)
    while response.status_code == 200 and not response.json()["done"]:
        offset = response.json()["offset"]
        response = append(scene, key, offset, content[offset : offset + CHUNK], user)
    return response


def add(scene, tag, content=SMALL, **more):
    """The new photo's id."""
    response = upload(scene, tag, content, **more)
    assert response.status_code == 200, response.content
    return response.json()["photo"]


def fetch(scene, photo, user="medic1", part=""):
    return scene.api.call(user, "GET", f"incidents/{scene.id}/photos/{photo}/{part}")
