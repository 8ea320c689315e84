"""From each annotator's files to a study."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools.agreement.distance import Measure
from corpus_tools.agreement.phonetics import (
    PhoneAlphabet,
    detect_alphabet,
    feature_costs,
    in_phone_set,
)
from corpus_tools.agreement.study import Item, Study, compare_item
from corpus_tools.agreement.tracks import Track, plain, tiled
from corpus_tools.annotation.model import Annotation, Tier
from corpus_tools.annotation.recordings import Held, by_stem, pick_tier, shared_tier
from corpus_tools.audio.reading import open_audio
from corpus_tools.features.mfcc import audible_features
from lexicon import InputError
from lexicon.errors import naming
from lexicon.phonetics.phones import PhoneSet

_Chosen = tuple[str, Tier, tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """How to compare. `tiers` has a name, or None, for each annotator."""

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
    annotators: Mapping[str, Mapping[str, Held]], plan: Plan, diagnostics: Diagnostics
) -> Study:
    names, chosen, unpaired, sounds = list(annotators), {}, {}, {}
    for file, (*found, audio) in by_stem([*annotators.values(), plan.audio]).items():
        held = [one if isinstance(one, Held) else None for one in found]
        if any(held) and not all(held):
            unpaired[file] = [name for name, one in zip(names, held, strict=True) if not one]
        if sum(map(bool, held)) > 1:
            chosen[file] = _choose_tiers(dict(zip(names, held, strict=True)), plan, diagnostics)
            sounds[file] = audio if isinstance(audio, Path) else None
    tiers = [tier for own in chosen.values() for _, tier, _ in own.values()]
    written = Counter(segment.label for tier in tiers for segment in tier.segments)
    mapped: Counter[str] = Counter()
    for label, count in written.items():
        mapped[plan.mapped(plain(label))] += count
    if plan.label_map and not plan.label_map.keys() & set(map(plain, written)):
        diagnostics.warnings.append("The map has none of the labels that the files have.")
    alphabet = detect_alphabet(mapped)
    if twin := next(
        (x for x in mapped if len(x) > 1 and x.lower() != x and x.lower() in mapped), ""
    ):
        diagnostics.warnings.append(
            f'"{twin}" and "{twin.lower()}" count as two labels; see --ignore-case.'
        )
    measure = _measure(plan, mapped, alphabet)
    items: list[Item] = []
    for file, own in chosen.items():
        try:
            tracks = _tracks(own, plan, alphabet, diagnostics)
            items += [_item(file, tracks, measure, sounds[file])] if len(tracks) > 1 else []
        except InputError as error:
            diagnostics.problems.append(str(error))
    if not items:
        lone = [f"{file} is lacking from {', '.join(who)}." for file, who in unpaired.items()]
        causes = diagnostics.problems or lone[:10] or ["There are no annotation files."]
        raise InputError("\n".join([*causes, "Nothing could be compared."]))
    used = list(dict.fromkeys(tier.name for tier in tiers))
    return Study(names, used, items, measure, alphabet, unpaired)


def _choose_tiers(
    held: Mapping[str, Held | None], plan: Plan, diagnostics: Diagnostics
) -> dict[str, _Chosen]:
    loaded: dict[str, tuple[Held, Annotation, str | None]] = {}
    chosen = {}
    for (name, one), tier in zip(held.items(), plan.tiers, strict=True):
        try:
            loaded |= {name: (one, one.load(), tier)} if one else {}
        except InputError as error:
            diagnostics.problems.append(str(error))
    usual = shared_tier(((one, whole) for one, whole, _ in loaded.values()), "phones")
    for name, (one, whole, tier) in loaded.items():
        try:
            wanted = tier or (usual if len(whole.tiers) > 1 else None)
            chosen[name] = one.name, pick_tier(one, whole, wanted), whole.span
        except InputError as error:
            diagnostics.problems.append(str(error))
    return chosen


def _relabelled(label: str, plan: Plan, alphabet: PhoneAlphabet | None) -> list[str]:
    label = plan.mapped(label)
    return in_phone_set(label, alphabet, plan.phone_set) if plan.phone_set and alphabet else [label]


def _measure(plan: Plan, labels: Mapping[str, int], alphabet: PhoneAlphabet | None) -> Measure:
    if labels and alphabet is None and (plan.by_features or plan.phone_set):
        raise InputError(
            "Most labels are not phones in SAMPA-LT, IPA or ARPAbet, so they have no features and "
            "no phone set. Choose another tier, or map them with --map."
        )
    if not (plan.by_features and alphabet):
        return plan.measure
    unmapped = replace(plan, label_map={})
    final = {part for label in labels for part in _relabelled(label, unmapped, alphabet)}
    return replace(plan.measure, costs=feature_costs(sorted(final), alphabet))


def _tracks(
    chosen: Mapping[str, _Chosen],
    plan: Plan,
    alphabet: PhoneAlphabet | None,
    diagnostics: Diagnostics,
) -> dict[str, Track]:
    tracks, end = {}, max((span[1] for _, _, span in chosen.values()), default=0.0)
    for annotator, (name, tier, span) in chosen.items():
        try:
            with naming(name):
                track, hidden = tiled(
                    tier,
                    end,
                    lambda label: _relabelled(label, plan, alphabet),
                    trim=plan.trim_overlaps,
                )
        except InputError as error:
            diagnostics.problems.append(str(error))
            continue
        tracks[annotator] = track.over(span[0], max(span[1], track.span[1]))
        if not tier.segments:
            diagnostics.warnings.append(f"{name} has no labels, so it counts as silence.")
        if hidden:
            diagnostics.warnings.append(
                f"{name}: instants inside other intervals were left out ({hidden})."
            )
    return tracks


def _item(file: str, tracks: Mapping[str, Track], measure: Measure, audio: Path | None) -> Item:
    cepstra = None
    if measure.acoustic:
        if audio is None:
            raise InputError(
                f"{file} has no recording, which the acoustic form needs. See --audio."
            )
        cepstra = audible_features(open_audio(audio), str(audio)).cepstra
    with naming(file):
        return compare_item(file, tracks, measure, audio, cepstra)
