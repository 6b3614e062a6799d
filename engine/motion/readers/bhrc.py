"""Iran's Building and Housing Research Center, volume 1. The order is L, V, T and the unit g/10."""

from .channel import Channel, acceleration_unit, is_vertical
from .numbers import checked_count, read_counted
from .text import NUMBER, Text

NAME = "BHRC"
_HEADER_LINES = 27


def matches(text: Text) -> bool:
    return text.line(0).startswith("* VOL1DS FILE")


def read(text: Text) -> list[Channel]:
    return [_channel(text, start) for start in text.channel_starts()]


def _channel(text: Text, start: int) -> Channel:
    sizes = text.need(rf"NO\. OF POINTS\s*=\s*(\d+)\s+DURATION\s*=\s*({NUMBER})", "its points and duration", start)
    count = checked_count(sizes.number(1), sizes.index)
    first = start + _HEADER_LINES
    end = text.find(r"^/&", first, len(text.lines))
    values = read_counted(text, first, count, 13, end.index if end else None)
    component = text.value(r"^COMP\s+(\w+)", start, first)
    units = acceleration_unit(text.value(r"^UNITS ARE(.*)", start, first))
    # The duration spans the points, not the intervals between them.
    dt_s = float(f"{sizes.positive(2) / count:.9g}")
    return Channel(values, dt_s, units, component, is_vertical(component), text.value(r"^(.*)Station", start, first))
