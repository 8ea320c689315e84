"""Score a recogniser's output against reference transcripts: WER, in all and by speaker."""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath
from corpus_tools._util.wording import a_few
from corpus_tools.annotation.model import Tier
from corpus_tools.annotation.recordings import by_stem
from corpus_tools.importers.speaker_table import read_speakers, table_key
from corpus_tools.recognition.scoring import Costing, Score, score_tiers
from corpus_tools.recognition.transcriptions import (
    Transcription,
    as_words,
    by_segments,
    read_transcriptions,
    speaker_in,
)
from lexicon import InputError
from lexicon.errors import Diagnostic, check_choices, naming

Texts = AnyPath | Mapping[str, str | Sequence[str] | Tier]


@dataclass(frozen=True, kw_only=True)
class Scores:
    """What `score` counted: in all, by speaker and by utterance."""

    total: Score
    speakers: dict[str, Score]
    utterances: dict[str, Score]
    problems: Sequence[str]
    warnings: Sequence[str]


def score(
    reference: Texts,
    hypothesis: Texts,
    *,
    costs: Costing = "nist",
    speakers: AnyPath | Mapping[str, str] | None = None,
    partial: bool = False,
) -> Scores:
    """Align recognised words with the reference, and count the errors for the WER.

    Case, punctuation and markers do not count.

    >>> score({"a": "labas rytas"}, {"a": "labas ratas ir"}).total.wer
    100.0

    Args:
        reference: A file, a folder or a built corpus; or each id's text, words or tier.
        hypothesis: The same.
        costs: "nist" (4 a substitution, 3 a deletion or an insertion), "htk" (10 and 7), "equal",
            or "timed" for the segment distance.
        speakers: Each utterance's speaker, or the path of a table.
        partial: Leave out the utterances that the hypothesis lacks, instead of counting their
            words as deleted.
    """
    check_choices((costs, Costing))
    diagnostics, scores, by_speaker = Diagnostics(), {}, defaultdict(list)
    table = (
        read_speakers(Path(speakers)) if isinstance(speakers, str | os.PathLike) else speakers or {}
    )
    sides = _read_both(reference, hypothesis, costs, diagnostics)
    paired = by_stem(sides)
    if not any(said and heard for said, heard in paired.values()):
        first, second = (a_few(list(side), 2) or "none" for side in sides)
        cause = f"The reference's ids ({first}) and the hypothesis's ({second}) have none in common"
        raise InputError(Diagnostic("\n".join([*diagnostics.problems, cause])))
    for id, (said, heard) in paired.items():
        if said and (heard or not partial):
            with naming(id):
                scores[id] = score_tiers(said.words, heard.words if heard else as_words(""), costs)
            speaker = table.get(id) or table.get(table_key(id)) or said.speaker or speaker_in(id)
            by_speaker[speaker].append(scores[id])
    if unscored := [id for id, (said, _) in paired.items() if not said]:
        cause = f"The reference lacks {a_few(unscored)}, which is not scored"
        diagnostics.add(Diagnostic(cause, severity="warning"))
    if deleted := [id for id, (_, heard) in paired.items() if id in scores and not heard]:
        cause = f"The hypothesis lacks {a_few(deleted)}, whose words count as deleted"
        diagnostics.add(Diagnostic(cause, severity="warning"))
    return Scores(
        total=Score.total(scores.values()),
        speakers={speaker: Score.total(own) for speaker, own in sorted(by_speaker.items())},
        utterances=scores,
        problems=diagnostics.problems,
        warnings=diagnostics.warnings,
    )


def _read_both(
    reference: Texts, hypothesis: Texts, costs: Costing, diagnostics: Diagnostics
) -> list[dict[str, Transcription]]:
    paths = [Path(texts) for texts in (reference, hypothesis) if not isinstance(texts, Mapping)]
    if [path.suffix.lower() for path in paths] == [".stm", ".ctm"]:
        return list(by_segments(*paths))
    return [_read(texts, costs, diagnostics) for texts in (reference, hypothesis)]


def _read(texts: Texts, costs: Costing, diagnostics: Diagnostics) -> dict[str, Transcription]:
    if isinstance(texts, Mapping):
        return {id: Transcription(as_words(said)) for id, said in texts.items()}
    return read_transcriptions(Path(texts), diagnostics, timed=costs == "timed")
