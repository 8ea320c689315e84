"""Times and lists in messages."""

from collections.abc import Sequence


def clock(seconds: float) -> str:
    """A time as a player shows it: 754.3 is 12:34."""
    return "{}:{:02}".format(*divmod(int(seconds), 60))


def a_few(names: Sequence[str], most: int = 10) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
