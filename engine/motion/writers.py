"""A record as a PEER AT2 file."""

from .record import Record


def at2_text(record: Record, digits: int = 17) -> str:
    """With the default 17 significant digits the file reads back to the same doubles."""
    note = "; ".join(filter(None, (record.origin, *record.history)))
    lines = [
        "ACCELEROGRAM WRITTEN BY KHLAB, IN THE PEER LAYOUT",
        # No comma, since readers take what follows the last one as the component.
        " ".join(f"{record.name}: {note}".replace(",", ";").replace("=", " ").split())[:480],
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {record.npts}, DT= {record.dt_s!r} SEC",
    ]
    values = [f"{value:{digits + 8}.{digits - 1}E}" for value in record.accel_g]
    lines += ["".join(values[start : start + 5]) for start in range(0, len(values), 5)]
    return "\n".join(lines) + "\n"
