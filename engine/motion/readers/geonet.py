"""New Zealand's GeoNet: per channel, 26 header lines and then acceleration, velocity and displacement."""

import math

from .channel import Channel, acceleration_unit, is_vertical
from .numbers import checked_count, read_lines_of
from .text import NUMBER, Text

NAME = "GeoNet"
_HEADER_LINES = 26
_FIRST_LINE = r"accelerogram.*(GNS Science|Geological (and|&) Nuclear)"


def matches(text: Text) -> bool:
    return text.find(_FIRST_LINE, stop=1) is not None


def read(text: Text) -> list[Channel]:
    channels = []
    found = text.find(_FIRST_LINE, stop=1)
    while found:
        start, first = found.index, found.index + _HEADER_LINES
        points = text.need(r"^Number of points\s*(\d+)", "the number of points", start)
        count = checked_count(points.number(), points.index)
        dt_s = text.need(rf"data at\s*({NUMBER}) sec intervals", "the time step", start).positive()
        units = acceleration_unit(text.value(r"^Acceleration:\s*peak\s*[-\d.]+(.*?)\bat\b", start, first))
        component = text.value(r"^Component\s+(\w+)", start, first)
        values = read_lines_of(text, first, count, 10, 8)
        channels.append(Channel(values, dt_s, units, component, is_vertical(component), text.line(start + 2)))
        found = text.find(_FIRST_LINE, first + math.ceil(count / 10), len(text.lines))
    return channels
