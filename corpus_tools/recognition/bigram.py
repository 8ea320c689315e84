"""A back-off bigram language model, from training sentences or from an ARPA file.

A cost is a negative log probability, in nats.
"""

import gzip
import math
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from corpus_tools.transcripts.languages import word_key
from lexicon import InputError
from lexicon.errors import Diagnostic, Fault, naming
from lexicon.io.decoding import decode_verbatim, read_bytes, read_limited

START, END, UNKNOWN = "<s>", "</s>", "<unk>"
MAX_ARPA_BYTES = 2**29
# Taken off the count of every bigram; the customary value for absolute discounting.
_DISCOUNT = 0.75
# Added to the count of every word, so that one which the training text lacks can be recognised.
_UNSEEN_COUNT = 0.5
# ARPA files write the logarithm of zero as -99.
_MAX_LOG10 = 99
_GZIP_MAGIC = b"\x1f\x8b"
# How far from the end of the file its closing line is looked for.
_TAIL_CHARACTERS = 1000


@dataclass(frozen=True)
class Bigram:
    """An unlisted pair costs the first word's back-off plus the second word's unigram cost.

    Attributes:
        unigrams: Each word's cost without context.
        backoff: The cost of backing off after each word.
        pairs: For each word, the cost of each word that is listed after it.
    """

    unigrams: Mapping[str, float]
    backoff: Mapping[str, float] = field(default_factory=dict)
    pairs: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @classmethod
    def of_sentences(cls, sentences: Mapping[str, int], vocabulary: Collection[str]) -> "Bigram":
        """Estimate a bigram by interpolated absolute discounting (Ney, Essen and Kneser 1994).

        `sentences` maps each text to the number of times that it was said.
        """
        following: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence, count in sentences.items():
            for before, word in pairwise([START, *sentence.split(), END]):
                following[before][word] += count
        uses: Counter[str] = Counter()
        for successors in following.values():
            uses.update(successors)
        counts = {word: uses[word] + _UNSEEN_COUNT for word in (*vocabulary, END)}
        total = sum(counts.values())
        probabilities = {word: count / total for word, count in counts.items()}
        backoff, pairs = {}, {}
        for before, successors in following.items():
            seen = successors.total()
            backoff_weight = _DISCOUNT * len(successors) / seen
            backoff[before] = -math.log(backoff_weight)
            pairs[before] = {
                word: -math.log((count - _DISCOUNT) / seen + backoff_weight * probabilities[word])
                for word, count in successors.items()
                if word in probabilities
            }
        return cls(
            {word: -math.log(share) for word, share in probabilities.items()}, backoff, pairs
        )

    @property
    def words(self) -> list[str]:
        return [word for word in self.unigrams if word not in (START, END, UNKNOWN)]

    def unigram_costs(self, words: Collection[str]) -> dict[str, float]:
        """Give each word its unigram cost; an unlisted one gets that of <unk>, or the highest."""
        usual = (cost for word, cost in self.unigrams.items() if word != START)
        otherwise = self.unigrams.get(UNKNOWN, max(usual, default=0.0))
        return {word: self.unigrams.get(word, otherwise) for word in words}


def read_arpa(path: Path) -> Bigram:
    """Read the unigrams and bigrams of an ARPA file, gzipped or not; skip longer n-grams."""
    data = read_bytes(path, str(path), MAX_ARPA_BYTES)
    if data.startswith(_GZIP_MAGIC):
        try:
            with gzip.open(path) as file:
                data = read_limited(file, str(path), MAX_ARPA_BYTES)  # type: ignore[arg-type]
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(
                Diagnostic(
                    f"is damaged ({error})",
                    file=str(path),
                    remedy="Copy it again",
                    style="predicate",
                )
            ) from error
    with naming(str(path)):
        return _parse_arpa(decode_verbatim(data, str(path)))


def _parse_arpa(text: str) -> Bigram:
    unigrams, backoff, pairs, order = {}, {}, defaultdict[str, dict[str, float]](dict), 0
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split()
        if line.startswith("\\"):
            heading = re.fullmatch(r"\\(\d{1,2})-grams:", fields[0])
            order = int(heading[1]) if heading else 0
        elif fields and order in (1, 2):
            if len(fields) - order not in (1, 2):
                raise Fault(number, f"a probability and {order} words should stand here")
            words, cost = list(map(word_key, fields[1 : order + 1])), _cost(fields[0], number)
            if order == 2:
                pairs[words[0]][words[1]] = cost
            else:
                unigrams[words[0]] = cost
                backoff[words[0]] = _cost(fields[2] if len(fields) > 2 else "0", number)
    if not unigrams or "\\end\\" not in text[-_TAIL_CHARACTERS:]:
        raise Fault(0, "it is no whole ARPA file, from \\1-grams: to \\end\\")
    return Bigram(unigrams, backoff, dict(pairs))


def _cost(field: str, line: int) -> float:
    """Turn a base-10 log probability into a cost in nats."""
    try:
        if not math.isnan(value := float(field)):
            return -math.log(10) * min(max(value, -_MAX_LOG10), _MAX_LOG10)
    except ValueError:
        pass
    raise Fault(line, f'"{field[:40]}" stands where a logarithm should be')
