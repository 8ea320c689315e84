"""Collect the problems of a run, and report them as `validate` does."""

from dataclasses import dataclass, field, replace
from typing import Literal

from lexicon.errors import Diagnostic


@dataclass(frozen=True)
class Finding:
    """One fault. An error makes something unusable; a warning deserves a look.

    Attributes:
        check: The kind of fault; `schemas/validation.schema.json` lists them.
        file: Its path under the folder that was checked, where it is in one file.
    """

    severity: Literal["error", "warning"]
    check: str
    file: str
    message: str


def finding_from(diagnostic: Diagnostic) -> Finding:
    return Finding(diagnostic.severity, diagnostic.check, diagnostic.file, str(diagnostic))


def filed_under(diagnostic: Diagnostic, check: str, file: str) -> Diagnostic:
    """The same message, under one of `validate`'s checks and under its name for the file."""
    if file != diagnostic.file:
        diagnostic = replace(diagnostic, cause=diagnostic.statement, file=file, style="sentence")
    return replace(diagnostic, check=check)


@dataclass
class Diagnostics:
    """The problems that a run has met and gone on from, in the order in which it met them."""

    found: list[Diagnostic] = field(default_factory=list)

    @property
    def errors(self) -> list[Diagnostic]:
        """Those that made an input unusable."""
        return [diagnostic for diagnostic in self.found if diagnostic.severity == "error"]

    @property
    def problems(self) -> list[str]:
        """The errors' messages, as the public results give them."""
        return list(map(str, self.errors))

    @property
    def warnings(self) -> list[str]:
        """The warnings' messages, likewise."""
        return [str(diagnostic) for diagnostic in self.found if diagnostic.severity == "warning"]

    def add(self, *diagnostics: Diagnostic) -> None:
        self.found += diagnostics
