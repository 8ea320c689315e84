"""A back-off bigram, from training sentences or from an ARPA file. Costs are in nats."""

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
from lexicon.errors import Fault, naming
from lexicon.io.decoding import decode_verbatim, read_bytes, read_limited

START, END, UNKNOWN = "<s>", "</s>", "<unk>"
MAX_ARPA_BYTES = 2**29
_DISCOUNT, _UNSEEN_COUNT = 0.75, 0.5


@dataclass(frozen=True)
class Bigram:
    """A pair that is not listed costs the first word's back-off, and the second word alone."""

    alone: Mapping[str, float]
    backoff: Mapping[str, float] = field(default_factory=dict)
    pairs: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @classmethod
    def of_sentences(cls, sentences: Mapping[str, int], vocabulary: Collection[str]) -> "Bigram":
        """Interpolated absolute discounting, which leaves a share for words never heard."""
        following: dict[str, Counter[str]] = defaultdict(Counter)
        for sentence, count in sentences.items():
            for before, word in pairwise([START, *sentence.split(), END]):
                following[before][word] += count
        uses: Counter[str] = Counter()
        for own in following.values():
            uses.update(own)
        counts = {word: uses[word] + _UNSEEN_COUNT for word in (*vocabulary, END)}
        total = sum(counts.values())
        posteriors = {word: count / total for word, count in counts.items()}
        backoff, pairs = {}, {}
        for before, own in following.items():
            heard = own.total()
            left = _DISCOUNT * len(own) / heard
            backoff[before] = -math.log(left)
            pairs[before] = {
                word: -math.log((count - _DISCOUNT) / heard + left * posteriors[word])
                for word, count in own.items()
                if word in posteriors
            }
        return cls({word: -math.log(share) for word, share in posteriors.items()}, backoff, pairs)

    @property
    def words(self) -> list[str]:
        return [word for word in self.alone if word not in (START, END, UNKNOWN)]

    def own_costs(self, words: Collection[str]) -> dict[str, float]:
        """A word that it lacks costs as much as its unknown word, or its rarest."""
        usual = (cost for word, cost in self.alone.items() if word != START)
        otherwise = self.alone.get(UNKNOWN, max(usual, default=0.0))
        return {word: self.alone.get(word, otherwise) for word in words}


def read_arpa(path: Path) -> Bigram:
    """Longer n-grams are passed over."""
    data = read_bytes(path, str(path), MAX_ARPA_BYTES)
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.open(path) as file:
                data = read_limited(file, str(path), MAX_ARPA_BYTES)  # type: ignore[arg-type]
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{path} is damaged ({error}). Copy it again.") from error
    with naming(str(path)):
        return _parse_arpa(decode_verbatim(data, str(path)))


def _parse_arpa(text: str) -> Bigram:
    alone, backoff, pairs, order = {}, {}, defaultdict[str, dict[str, float]](dict), 0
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
                alone[words[0]], backoff[words[0]] = cost, _cost([*fields, "0"][2], number)
    if not alone or "\\end\\" not in text[-1000:]:
        raise Fault(0, "it is no whole ARPA file, from \\1-grams: to \\end\\")
    return Bigram(alone, backoff, dict(pairs))


def _cost(field: str, line: int) -> float:
    try:
        if not math.isnan(value := float(field)):
            return -math.log(10) * min(max(value, -99), 99)
    except ValueError:
        pass
    raise Fault(line, f'"{field[:40]}" stands where a logarithm should be')
