"""Time the opening of a large corpus, against checking its manifest with jsonschema.

    python -m benchmarks.records

Opening checks each record against its dataclass with msgspec, and leaves the stricter schemas to
`validate`. The corpus is the stored test corpus with its one sentence repeated.
"""

import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import jsonschema

from benchmarks.harness import ROOT, print_table
from corpus_tools.corpus import layout
from corpus_tools.corpus.records import entry_from
from corpus_tools.corpus.store import open_corpus

LINES = 25_000
_STORED = ROOT / "tests" / "stored" / "corpus-2"


def write_corpus(folder: Path) -> list[str]:
    """Write the two files of records, and return the manifest's lines."""
    entry = json.loads((_STORED / layout.MANIFEST).read_bytes())
    lines = [json.dumps(entry | {"id": f"RA_rytas_{number:05}"}) for number in range(LINES)]
    (folder / layout.MANIFEST).write_text("\n".join(lines))
    (folder / layout.DESCRIPTION).write_bytes((_STORED / layout.DESCRIPTION).read_bytes())
    return lines


def cpu_seconds(work: Callable[[], object]) -> str:
    started = time.process_time()
    work()
    return f"{time.process_time() - started:.2f}"


def main() -> None:
    schema = json.loads((ROOT / "schemas" / "manifest.schema.json").read_bytes())
    validator = jsonschema.Draft202012Validator(schema)
    with tempfile.TemporaryDirectory() as folder:
        lines = write_corpus(Path(folder))
        records = list(map(json.loads, lines))
        steps: dict[str, Callable[[], object]] = {
            "Open the corpus": lambda: open_corpus(Path(folder)),
            "Parse the JSON alone": lambda: list(map(json.loads, lines)),
            "Check and make the entries": lambda: list(map(entry_from, records)),
            "Check with jsonschema": lambda: list(map(validator.validate, records)),
        }
        rows = [(name, cpu_seconds(work)) for name, work in steps.items()]
    print_table((f"{LINES:,} sentences", "CPU seconds"), rows)


if __name__ == "__main__":
    main()
