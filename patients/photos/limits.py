"""What Muster takes as a photo. docs/photos.md states each figure."""

from datetime import timedelta

MOST_MEGABYTES = 25
MOST_BYTES = MOST_MEGABYTES * 2**20
MOST_MEGAPIXELS = 70
IN_WORDS = (
    f"Muster takes JPEG, PNG and HEIC photos of up to {MOST_MEGABYTES} MB and {MOST_MEGAPIXELS} megapixels."
)

MOST_FOR_A_PATIENT = 30
MOST_UNFINISHED = 20  # For each person, as is the next.
MOST_IN_A_DAY = 200
ABANDONED_AFTER = timedelta(days=1)
# The database may be on the same disk, and a mayday needs the room more than a photo does.
DISK_RESERVE_BYTES = 500 * 2**20
