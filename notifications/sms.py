"""Fits words and a link into one text message: 160 characters of the GSM alphabet (3GPP TS 23.038).

A longer message goes in parts, which cost more and may arrive out of order. One character from outside
the alphabet would cut the limit to 70.
"""

import string
import unicodedata

from anyascii import anyascii

SEGMENT = 160
# A link that leaves less room than this goes over the segment, since words with no meaning help nobody.
LEAST_ROOM = 40
CUT = "..."
ALPHABET = frozenset(
    f"{string.ascii_letters}{string.digits} \n!\"#$%&'()*+,-./:;<=>?@_£¥¤§¡¿èéùìòàäöñüåæøßÇÉÄÖÑÜÅÆØΔΦΓΛΩΠΨΣΘΞ"
)
COUNT_TWICE = "^{}\\[]~|"
LOOKALIKES = str.maketrans(f"{COUNT_TWICE}`", " ()/()-/'")


def one_segment(words: str, link: str = "") -> str:
    """Cuts the words from the end, and never inside a word or a number. The link is kept whole."""
    return f"{_fit(_in_alphabet(words), _room_beside(link))} {link}".strip()


def at_full_length(words: str, link: str = "") -> str:
    """Pads a test's words, so that a pager which cuts long messages shows it before a real one."""
    room = _room_beside(link)
    return f"{_fit(_in_alphabet(words), room)} ".ljust(room, "-")[:room]


def _room_beside(link: str) -> int:
    taken = len(link) + sum(map(link.count, COUNT_TWICE)) + bool(link)
    return max(SEGMENT - taken, LEAST_ROOM)


def _in_alphabet(words: str) -> str:
    spaced = " ".join(unicodedata.normalize("NFC", words).split())
    spelled = "".join(one if one in ALPHABET else anyascii(one) for one in spaced).translate(LOOKALIKES)
    return " ".join("".join(filter(ALPHABET.__contains__, spelled)).split())


def _fit(words: str, room: int) -> str:
    if len(words) <= room:
        return words
    start = words[: room - len(CUT) + 1]
    return (start.rpartition(" ")[0] or start[:-1]).rstrip(".,;:") + CUT
