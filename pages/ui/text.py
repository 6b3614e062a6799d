"""Users' words stay words: Streamlit reads most strings as Markdown."""

import re

_PUNCTUATION = re.compile(r"([\\`*_{}\[\]<>#+!|$~&=-]|(?<=^\d)[.)]|(?<=^\d\d)[.)])")
# Links, emoji and icons are found after escapes are undone, so an invisible joiner has to break them up.
_LIVE = re.compile(r"(?<=:)(?=[^\s\\]|\\[_+-])|(?<=www)(?=\.)|(?<=@)(?=\w)", re.I)


def plain(text: str) -> str:
    return _LIVE.sub("\u2060", _PUNCTUATION.sub(r"\\\1", " ".join(text.split())))
