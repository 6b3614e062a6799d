"""California's CSMIP volumes 1 (uncorrected) and 2 (corrected)."""

import re

from .channel import Channel, acceleration_unit, is_vertical
from .numbers import checked_count, read_lines_of
from .text import NUMBER, FileProblem, Text

NAME = "CSMIP"
_DATA = rf"(\d+)\s+(?:points of accel data equally spaced at\s*({NUMBER})|accelerogram points at\s*({NUMBER}))(.*)"


def matches(text: Text) -> bool:
    return bool(text.find(r"^\s*(un)?corrected accelerogram", stop=1) and text.find(r"chan\s*\d+:", stop=12))


def read(text: Text) -> list[Channel]:
    return [_channel(text, start) for start in text.channel_starts()]


def _channel(text: Text, start: int) -> Channel:
    found = text.find(_DATA, start, start + 60)
    if found is None:
        raise FileProblem("this channel has no evenly spaced acceleration data. Use the corrected (V2) file.", start)
    corrected = found.match[2] is not None
    layout = re.search(r"\(([1-9]\d*)[fe]([1-9]\d*)\.", found.match[4], re.I)
    per_line, width = (int(layout[1]), int(layout[2])) if layout else (8, 10 if corrected else 9)
    values = read_lines_of(text, found.index + 1, checked_count(found.number(1), found.index), per_line, width)
    dt_s = found.positive(2) if corrected else 1 / found.positive(3)
    component = text.value(r"^chan\s*\d+:\s*(\w+(?: deg)?)", start, found.index)
    station = text.find(r"^station (no|id)", start, found.index)
    title = " ".join(text.line(station.index + 1).split()) if station else ""
    return Channel(values, dt_s, acceleration_unit(found.match[4]), component, is_vertical(component), title)
