"""A study's statistics, as rows of plain values; `schemas/comparison.schema.json` explains them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any, Literal

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.agreement.bootstrap import Estimate, count_tables, estimate
from corpus_tools.agreement.boundaries import TOLERANCES_MS
from corpus_tools.agreement.coefficients import alpha, kappa
from corpus_tools.agreement.phonetics import class_of
from corpus_tools.agreement.study import Pairing, Study

Row = dict[str, Any]
TableName = Literal["pairs", "annotators", "files", "labels", "boundaries", "confusions"]
VERSION = 1
_COUNTS = ("matches", "substitutions", "deletions", "insertions")


def summarize(study: Study) -> Row:
    """All of a study's statistics, as `garsynas compare --json` prints them."""
    by_pair: dict[tuple[str, str], list[Pairing]] = defaultdict(list)
    for pairing in study.pairings:
        by_pair[pairing.a, pairing.b].append(pairing)
    own = {name: [p for p in study.pairings if name in (p.a, p.b)] for name in study.annotators}
    measure = study.measure
    return {
        "version": VERSION,
        "settings": {
            "tiers": list(study.tiers),
            "substitution": measure.substitution,
            "timed": measure.timed,
            "cost_matrix": bool(measure.costs),
            "spelling": measure.spelling,
            "acoustic": measure.acoustic,
            "alphabet": study.alphabet,
        },
        "total": _pooled(study.pairings) | _among_all(study),
        "pairs": [
            {"a": a, "b": b} | _pooled(by_pair[a, b]) | _cohen(by_pair[a, b])
            for a, b in combinations(study.annotators, 2)
            if by_pair[a, b]
        ],
        "annotators": [{"annotator": n} | _pooled(own[n], n) for n in study.annotators if own[n]],
        "files": [_file(pairing) for pairing in study.pairings],
        "labels": list(_labels(study)),
        "boundaries": list(_boundary_classes(study)),
        "confusions": [
            {"a": a, "b": b, "count": count} for (a, b), count in study.confusions.most_common()
        ],
        "unpaired": [{"file": file, "lacking": list(who)} for file, who in study.unpaired.items()],
    }


def flat_rows(summary: Row, name: TableName) -> list[Row]:
    """One table of the summary, with each confidence interval as two columns."""

    def cells(key: str, value: Any) -> Row:
        if not key.endswith("_interval"):
            return {key: value}
        low, high = value or (None, None)
        return {key.replace("_interval", "_low"): low, key.replace("_interval", "_high"): high}

    return [
        {k: v for cell in row.items() for k, v in cells(*cell).items()} for row in summary[name]
    ]


def _file(pairing: Pairing) -> Row:
    names = ("seconds", "distance", "per_second", *_COUNTS)
    figures = {name: round(getattr(pairing.comparison, name), 9) for name in names}
    return {"file": pairing.file, "a": pairing.a, "b": pairing.b} | figures


def _pooled(pairings: Sequence[Pairing], viewpoint: str | None = None) -> Row:
    """The statistics of several comparisons together.

    With a `viewpoint`, that annotator counts as `b` in every pair, so that insertions and late
    boundaries are theirs.
    """
    files = {name: index for index, name in enumerate(dict.fromkeys(p.file for p in pairings))}
    owners = [files[pairing.file] for pairing in pairings]

    def by_file(value: Callable[[Pairing], float]) -> Floats:
        return np.bincount(owners, [value(pairing) for pairing in pairings]).astype(float)

    def share(
        name: str, part: Callable[[Pairing], float], whole: Callable[[Pairing], float]
    ) -> Row:
        return _with_interval(name, estimate(np.divide, by_file(part), by_file(whole)))

    counts = {name: sum(getattr(p.comparison, name) for p in pairings) for name in _COUNTS}
    turned = sum(
        p.comparison.deletions - p.comparison.insertions for p in pairings if p.a == viewpoint
    )
    counts["deletions"] -= turned
    counts["insertions"] += turned
    later = np.concatenate([p.boundaries[1] * (-1 if p.a == viewpoint else 1) for p in pairings])
    inner = sum(
        max(len(t.labels) - 1, 0) for p in pairings for t in (p.comparison.a, p.comparison.b)
    )
    return {
        "files": len(files),
        "seconds": round(sum(p.comparison.seconds for p in pairings), 9),
        "distance": round(sum(p.comparison.distance for p in pairings), 9),
        **share("per_second", lambda p: p.comparison.distance, lambda p: p.comparison.seconds),
        **counts,
        **share("same_label", lambda p: p.frames.agreed.total(), lambda p: p.frames.frames),
        "unpaired_boundaries": inner - 2 * len(later),
        **_deviations(later),
        **share(
            "mean_ms", lambda p: 1000 * abs(p.boundaries[1]).sum(), lambda p: len(p.boundaries[1])
        ),
    }


def _deviations(later: Floats) -> Row:
    """Statistics of boundary deviations, which are given in seconds, of shape (pairs,)."""
    signed, size = 1000 * later, np.round(1000 * np.abs(later), 6)
    figures = {f"within_{limit}_ms": size <= limit for limit in TOLERANCES_MS}
    means = {
        name: round(float(values.mean()), 6) if len(later) else None
        for name, values in (figures | {"mean_ms": size, "signed_ms": signed}).items()
    }
    median = float(np.median(size)) if len(later) else None
    return {"paired_boundaries": len(later), **means, "median_ms": median}


def _cohen(pairings: Sequence[Pairing]) -> Row:
    counts = [pairing.frames for pairing in pairings]
    agreed = np.array([own.agreed.total() for own in counts], float)
    given = count_tables(*([own.given[side] for own in counts] for side in (0, 1)))
    found = estimate(lambda n, a, b: kappa(n / a.sum(axis=1), a, b), agreed, *given)
    return _with_interval("cohen_kappa", found)


def _among_all(study: Study) -> Row:
    """Fleiss's kappa needs every annotator on a file; Krippendorff's alpha takes any two."""
    counts = [item.frames for item in study.items]
    raters = np.array([len(own.given) for own in counts])
    coinciding = 2 * np.array([own.agreed.total() for own in counts]) / (raters - 1)
    (given,) = count_tables([sum(own.given, Counter()) for own in counts])
    whole = np.flatnonzero(raters == len(study.annotators))
    fleiss = estimate(
        lambda n, all_: kappa(n / all_.sum(axis=1), all_, all_), coinciding[whole], given[whole]
    )
    return _with_interval("fleiss_kappa", fleiss) | _with_interval(
        "krippendorff_alpha", estimate(alpha, coinciding, given)
    )


def _with_interval(name: str, found: Estimate) -> Row:
    value, interval = found
    return {
        name: value if value is None else round(value, 9),
        f"{name}_interval": interval and [round(end, 9) for end in interval],
    }


def _labels(study: Study) -> Iterator[Row]:
    """For each label: how often it is matched, and what it is most often confused with."""
    uses, given, agreed = Counter[str](), Counter[str](), Counter[str]()
    rivals: dict[str, Counter[str]] = defaultdict(Counter)
    for (one, other), count in study.confusions.items():
        for label, rival in ((one, other), (other, one)):
            if label is not None:
                uses[label] += count
                if rival is not None and rival != label:
                    rivals[label][rival] += count
    for pairing in study.pairings:
        agreed.update(pairing.frames.agreed)
        for own in pairing.frames.given:
            given.update(own)
    for label, count in uses.most_common():
        yield {
            "label": label,
            "segments": count,
            "matched": round(2 * study.confusions[label, label] / count, 6),
            "same_time": round(2 * agreed[label] / given[label], 6) if given[label] else None,
            "confused_with": next((rival for rival, _ in rivals[label].most_common(1)), None),
        }


def _boundary_classes(study: Study) -> Iterator[Row]:
    """Boundary deviations, by the classes of the labels that annotator `a` has on each side."""
    classes = cache(lambda label: class_of(label, study.alphabet))
    groups: dict[tuple[str, str], list[float]] = defaultdict(list)
    for pairing in study.pairings:
        (cells, later), labels = pairing.boundaries, pairing.comparison.a.labels
        for index, seconds in zip(cells[:, 0].tolist(), later.tolist(), strict=True):
            groups[classes(labels[index - 1]), classes(labels[index])].append(seconds)
    for (before, after), own in sorted(groups.items(), key=lambda group: -len(group[1])):
        yield {"before": before, "after": after} | _deviations(np.array(own))
