"""Load each annotator's files, choose and relabel their tiers, and compare them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools.agreement.distance import Measure
from corpus_tools.agreement.phonetics import (
    PhoneAlphabet,
    detect_alphabet,
    feature_costs,
    in_phone_set,
)
from corpus_tools.agreement.study import ComparedFile, Study, compare_item
from corpus_tools.agreement.tracks import Track, plain, tiled
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.recordings import Held, by_stem, pick_tier, shared_tier
from corpus_tools.annotation.sentence_tiers import PHONES
from corpus_tools.audio.reading import open_audio
from corpus_tools.features.mfcc import audible_features
from lexicon import InputError
from lexicon.errors import Diagnostic, naming
from lexicon.phonetics.phones import PhoneSet

_MAX_UNPAIRED_LISTED = 10


class _Chosen(NamedTuple):
    """The tier to compare, the name of its file, and the time that the file covers."""

    file: str
    tier: Tier
    start: float
    end: float


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    """How to compare; `compare_annotators` describes the options.

    Attributes:
        tiers: A tier's name, or None, for each annotator.
        by_features: Whether the cost matrix is to come from the phones' features.
        audio: The audio files, by recording.
    """

    tiers: Sequence[str | None]
    measure: Measure
    by_features: bool
    label_map: Mapping[str, str]
    phone_set: PhoneSet | None
    ignore_case: bool
    trim_overlaps: bool
    audio: Mapping[str, Path]

    def mapped(self, label: str) -> str:
        label = self.label_map.get(label, label)
        return label.lower() if self.ignore_case else label


def run_study(
    annotators: Mapping[str, Mapping[str, Held]], settings: StudySettings, diagnostics: Diagnostics
) -> Study:
    """Compare every pair of annotators on each recording that both have.

    A file that cannot be used goes to `diagnostics`. It is an `InputError` if none is left.

    Args:
        annotators: Each annotator's annotations, by recording.
    """
    names, chosen, unpaired, sounds = list(annotators), {}, {}, {}
    for file, (*found, audio) in by_stem([*annotators.values(), settings.audio]).items():
        held = [one if isinstance(one, Held) else None for one in found]
        if any(held) and not all(held):
            unpaired[file] = [name for name, one in zip(names, held, strict=True) if not one]
        if sum(map(bool, held)) > 1:
            chosen[file] = _choose_tiers(dict(zip(names, held, strict=True)), settings, diagnostics)
            sounds[file] = audio if isinstance(audio, Path) else None
    tiers = [one.tier for own in chosen.values() for one in own.values()]
    labels = _count_labels(tiers, settings, diagnostics)
    alphabet = detect_alphabet(labels)
    measure = _measure(settings, labels, alphabet)
    items: list[ComparedFile] = []
    for file, own in chosen.items():
        try:
            tracks = _tracks(own, settings, alphabet, diagnostics)
            if len(tracks) > 1:
                items.append(_compare(file, tracks, measure, sounds[file]))
        except InputError as error:
            diagnostics.add(error.diagnostic)
    if not items:
        raise InputError(_nothing_compared(diagnostics.problems, unpaired))
    used = list(dict.fromkeys(tier.name for tier in tiers))
    return Study(names, used, items, measure, alphabet, unpaired)


def _count_labels(
    tiers: Sequence[Tier], settings: StudySettings, diagnostics: Diagnostics
) -> Counter[str]:
    """Count the labels after mapping them, and warn of what looks like a mistake."""
    written = Counter(label for tier in tiers for label in tier.labels)
    mapped: Counter[str] = Counter()
    for label, count in written.items():
        mapped[settings.mapped(plain(label))] += count
    if settings.label_map and not settings.label_map.keys() & set(map(plain, written)):
        cause = "The map has none of the labels that the files have"
        diagnostics.add(Diagnostic(cause, severity="warning"))
    # Single letters are left alone, as SAMPA tells phones apart by their case.
    twins = (x for x in mapped if len(x) > 1 and x.lower() != x and x.lower() in mapped)
    if twin := next(twins, None):
        cause = f'"{twin}" and "{twin.lower()}" count as two labels; see --ignore-case'
        diagnostics.add(Diagnostic(cause, severity="warning"))
    return mapped


def _nothing_compared(problems: Sequence[str], unpaired: Mapping[str, Sequence[str]]) -> Diagnostic:
    lone = [f"{file} is lacking from {', '.join(who)}." for file, who in unpaired.items()]
    causes = problems or lone[:_MAX_UNPAIRED_LISTED] or ["There are no annotation files."]
    return Diagnostic("\n".join([*causes, "Nothing could be compared"]))


def _choose_tiers(
    held: Mapping[str, Held | None], settings: StudySettings, diagnostics: Diagnostics
) -> dict[str, _Chosen]:
    """Load one recording's annotations, and take the named or else the shared tier of each."""
    loaded: dict[str, tuple[Held, Annotation, str | None]] = {}
    for (name, one), tier in zip(held.items(), settings.tiers, strict=True):
        if one is None:
            continue
        try:
            loaded[name] = one, one.load(), tier
        except InputError as error:
            diagnostics.add(error.diagnostic)
    shared = shared_tier(((one, whole) for one, whole, _ in loaded.values()), PHONES)
    chosen = {}
    for name, (one, whole, tier) in loaded.items():
        try:
            wanted = tier or (shared if len(whole.tiers) > 1 else None)
            chosen[name] = _Chosen(one.name, pick_tier(one, whole, wanted), *whole.span)
        except InputError as error:
            diagnostics.add(error.diagnostic)
    return chosen


def _relabelled(label: str, settings: StudySettings, alphabet: PhoneAlphabet | None) -> list[str]:
    label = settings.mapped(label)
    return (
        in_phone_set(label, alphabet, settings.phone_set)
        if settings.phone_set and alphabet
        else [label]
    )


def _measure(
    settings: StudySettings, labels: Mapping[str, int], alphabet: PhoneAlphabet | None
) -> Measure:
    """The settings' measure, with the costs of the phones' features if those were asked for."""
    if labels and alphabet is None and (settings.by_features or settings.phone_set):
        raise InputError(
            Diagnostic(
                "Most labels are not phones in SAMPA-LT, IPA or ARPAbet, so they have no features "
                "and no phone set",
                remedy="Choose another tier, or map them with --map",
            )
        )
    if not (settings.by_features and alphabet):
        return settings.measure
    unmapped = replace(settings, label_map={})
    final = {part for label in labels for part in _relabelled(label, unmapped, alphabet)}
    return replace(settings.measure, costs=feature_costs(sorted(final), alphabet))


def _tracks(
    chosen: Mapping[str, _Chosen],
    settings: StudySettings,
    alphabet: PhoneAlphabet | None,
    diagnostics: Diagnostics,
) -> dict[str, Track]:
    """Each annotator's tier as a track over their file's whole span."""
    tracks, end = {}, max((one.end for one in chosen.values()), default=0.0)
    for annotator, (name, tier, file_start, file_end) in chosen.items():
        try:
            with naming(name):
                track, hidden = tiled(
                    tier,
                    end,
                    lambda label: _relabelled(label, settings, alphabet),
                    trim=settings.trim_overlaps,
                )
        except InputError as error:
            diagnostics.add(error.diagnostic)
            continue
        tracks[annotator] = track.over(file_start, max(file_end, track.span[1]))
        if not tier.segments:
            cause = "has no labels, so it counts as silence"
            diagnostics.add(Diagnostic(cause, file=name, severity="warning", style="predicate"))
        if hidden:
            cause = f"instants inside other intervals were left out ({hidden})"
            diagnostics.add(Diagnostic(cause, file=name, severity="warning"))
    return tracks


def _compare(
    file: str, tracks: Mapping[str, Track], measure: Measure, audio: Path | None
) -> ComparedFile:
    cepstra = None
    if measure.acoustic:
        if audio is None:
            cause = "has no recording, which the acoustic form needs"
            raise InputError(Diagnostic(cause, file=file, remedy="See --audio", style="predicate"))
        cepstra = audible_features(open_audio(audio), str(audio)).cepstra
    with naming(file):
        return compare_item(file, tracks, measure, audio, cepstra)
