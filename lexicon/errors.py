"""The one error that a user's input can cause, and the check of a caller's options."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass
from typing import Literal, get_args


@dataclass(frozen=True)
class Diagnostic:
    """One problem with a user's input. `str()` gives the message that the user reads.

    >>> str(Diagnostic("the speaker is missing", file="a.tsv", place="line 3", remedy="Fill it in"))
    'a.tsv, line 3: the speaker is missing. Fill it in.'
    >>> str(Diagnostic("is empty", file="a.wav", style="predicate"))
    'a.wav is empty.'

    Attributes:
        cause: What is wrong, without a closing full stop.
        file: The input, as the user knows it.
        place: Where in it, such as "line 3".
        remedy: What to do, without a closing full stop.
        severity: An error makes an input unusable; a warning deserves a look.
        check: The kind of problem, as `validate` names it.
        style: A "clause" follows the file and a colon, a "predicate" has the file as its subject,
            and a "sentence" stands alone.
    """

    cause: str
    _: KW_ONLY
    file: str = ""
    place: str = ""
    remedy: str = ""
    severity: Literal["error", "warning"] = "error"
    check: str = ""
    style: Literal["clause", "predicate", "sentence"] = "clause"

    def __str__(self) -> str:
        subject, text = ", ".join(filter(None, (self.file, self.place))), self.cause
        if subject and self.style != "sentence":
            text = f"{subject}: {text}" if self.style == "clause" else f"{subject} {text}"
        return f"{text}. {self.remedy}." if self.remedy else f"{text}."


class InputError(Exception):
    """Input that cannot be used. The message names the file, the place and the cause."""

    @property
    def diagnostic(self) -> Diagnostic:
        """The problem as data. An error that was raised with plain text has only a cause."""
        if self.args and isinstance(self.args[0], Diagnostic):
            return self.args[0]
        return Diagnostic(str(self).removesuffix("."))


def check_choices(*pairs: tuple[str | None, object]) -> None:
    """Each pair is an option's value, if it was given, and the `Literal` of what it may be."""
    for choice, kind in pairs:
        if choice is not None and choice not in get_args(kind):
            raise ValueError(f"{choice!r} is not one of {', '.join(get_args(kind))}")


class Fault(Exception):  # noqa: N818 - it becomes an error once `naming` has added the file
    """What a parser found wrong, and on which line; 0 if on none."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line, self.cause = line, cause


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Turn a `Fault` into the error of the file `name`."""
    try:
        yield
    except Fault as fault:
        place = f"{name}, line {fault.line}" if fault.line else name
        raise InputError(f"{place}: {fault.cause}.") from None
