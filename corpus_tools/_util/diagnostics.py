"""What a check can find."""

from dataclasses import dataclass, field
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


@dataclass
class Diagnostics:
    """What stops an input from being used, and what is only worth knowing."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, *diagnostics: Diagnostic) -> None:
        for diagnostic in diagnostics:
            is_error = diagnostic.severity == "error"
            (self.problems if is_error else self.warnings).append(str(diagnostic))
