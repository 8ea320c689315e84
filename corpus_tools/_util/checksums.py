"""Checksums of files, and digests that name a piece of work."""

import hashlib
from pathlib import Path


def checksum(path: Path) -> str:
    """A file's SHA-256, in hexadecimal."""
    with path.open("rb", buffering=0) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest(*parts: object) -> str:
    """128 bits of the SHA-256 of the parts' `repr`, as a cache key."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]
