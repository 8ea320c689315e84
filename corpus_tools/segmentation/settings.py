"""The tuning constants of segmentation. A frame is 10 ms, and costs are in nats.

Unless its note says otherwise, each was set on the spliced bulletins of `benchmarks.cuts`. For
scale: rightly read speech has a GOP cost of about 1 nat a frame, and a wrong text 4 or more.
"""

from dataclasses import dataclass, field

from corpus_tools.decoding.phone_loop import SPEECH_LLR_THRESHOLD


@dataclass(frozen=True, kw_only=True)
class BlockSettings:
    """How a recording is scored piece by piece."""

    # 20 s: long enough to hold whole sentences, short enough to put every story in several folds.
    frames: int = 2000
    # Each held-out model still learns from three quarters of the speech.
    folds: int = 4
    # The scores of about half an hour are kept; the rest are computed again, so memory stays flat.
    cache_bytes: int = 2**27


@dataclass(frozen=True, kw_only=True)
class AdaptationSettings:
    """How much of a recording is decoded to estimate its fMLLR transform and MAP statistics."""

    # Blocks in the first pass, whose unadapted result is only a start.
    first_blocks: int = 4
    # Blocks in later passes: three minutes, enough for a full transform.
    usual_blocks: int = 9
    # The excerpt doubles up to so many blocks while it holds too little of the script.
    most_blocks: int = 36
    # Frames of recognised words that count as enough: 30 s.
    enough_word_frames: int = 3000
    # Passes; a voice far from the model needs several.
    most_passes: int = 5
    # Another pass is made only if the last one raised the score by this factor.
    least_improvement: float = 1.25
    # Frames used for fMLLR; more cost time and change little.
    fmllr_frames: int = 8000
    # With a smaller share of the speech recognised, the script is another's and teaches nothing.
    least_share_found: float = 0.1
    # Frames that each old Gaussian counts as in MAP adaptation.
    map_prior_frames: int = 20
    # VAD scores one frame in so many, as it only chooses the frames for CMN.
    vad_stride: int = 5


@dataclass(frozen=True, kw_only=True)
class GraphCosts:
    """The price of each departure from the script, in nats."""

    # To any sentence, from a pause. Dear, so that order wins unless the audio clearly disagrees.
    jump: float = 120.0
    # To leave a phrase out, and more for each of its units, so that long words are not dropped.
    skip_phrase: float = 15.0
    skip_unit: float = 5.0
    # For speech inside a sentence that the script lacks.
    insert_speech: float = 30.0
    # To begin or end a sentence without a pause, which keeps it from being found inside another.
    no_pause: float = 30.0
    # To break a sentence off and start it again.
    restart: float = 60.0


@dataclass(frozen=True, kw_only=True)
class SearchPass:
    """One kind of pass over a recording."""

    # Nats under the best path at which a path is dropped.
    beam: float
    # Nats to pass over a sentence.
    skip_sentence: float
    # Nats a frame for unscripted speech: between the GOP costs of a right and a wrong text.
    speech_filler: float
    # The speech LLR, in nats a frame, above which a frame is speech.
    speech_threshold: float = SPEECH_LLR_THRESHOLD


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """How the script's sentences are found."""

    costs: GraphCosts = field(default_factory=GraphCosts)
    # Every sentence is tried after every pause; a beam little wider than a jump drops them quickly.
    whole: SearchPass = SearchPass(beam=160, skip_sentence=30, speech_filler=3.7)
    # A voice unlike any in training fits even the truth badly, and is easily taken for music.
    unadapted: SearchPass = SearchPass(
        beam=160, skip_sentence=30, speech_filler=4.0, speech_threshold=0.5
    )
    # Few sentences in a short stretch can afford a wide beam.
    retry: SearchPass = SearchPass(beam=400, skip_sentence=10, speech_filler=4.0)
    # One sentence is left for one stretch of speech of its length, so a poor fit will do.
    by_elimination: SearchPass = SearchPass(beam=400, skip_sentence=10, speech_filler=7)
    # Nats a frame that the filler gains on music and silence, so that no word is put there.
    non_speech_bonus: float = 0.2
    # Nats a frame more for the filler inside a sentence, so that it cannot span an interview.
    inner_filler_cost: float = 0.6
    # A hypothesis may be chance above this GOP cost, or this far above the recording's median.
    chance_gop_cost: float = 2.5
    chance_over_median: float = 1.3
    # The share added to the score of a repeated sentence for each neighbour that is in order.
    in_order_bonus: float = 0.25
    # Fewer frames of left-over speech hold no sentence.
    retry_speech_frames: int = 15
    # Unfound sentences tried on each side of a gap; this bounds the retry's graph.
    retry_sentences: int = 6
    # The frames that a unit lasts in the fastest and the slowest reading.
    unit_frames: tuple[int, int] = (4, 12)


@dataclass(frozen=True, kw_only=True)
class BoundarySettings:
    """Where a sentence is cut."""

    # Frames of pause kept at each end, at most.
    margin: int = 40
    # Frames; anything shorter may be the closure of a stop.
    shortest_pause: int = 12
    # Frames that suffice if nothing else lies between two sentences.
    shortest_pause_between_sentences: int = 6
    # Frames; a sound no longer than this does not end a pause.
    longest_click: int = 15
    # Frames from the last recognised word within which the pause must begin.
    longest_reach: int = 100
    # The frames that a unit of an unrecognised word at the edge may take.
    unit_frames: tuple[int, int] = (4, 15)
    # The percentile of a sentence's loudness that stands for its vowels' level.
    speech_percentile: float = 75
    # Decibels under that level at which a speech-like sound is only a breath.
    breath_db: float = 20
    # Decibels under it at which any other sound is background.
    background_db: float = 8
    # Decibels under it beyond which no frame is quieter than another.
    equally_quiet_db: float = 40
    # Frames by which a cut may pass the middle of its pause to reach a quieter place.
    leeway: int = 8
    # Decibels that each frame of such a move must gain.
    db_a_frame: float = 0.7


@dataclass(frozen=True, kw_only=True)
class SentenceSettings:
    """How a sentence's fit is measured inside its cut."""

    # Nats a frame for a phone of the least length. One that was never said is squeezed so, and
    # fits badly too briefly to stand out.
    squeezed_gop_cost: float = 3.0
    # Decibels under the words within which speech in a pause counts against the text.
    voice_under_words_db: float = 10
    # Decibels between the loud and quiet tenths; a more even sound is a tone or a noise.
    least_range_db: float = 5


@dataclass(frozen=True, kw_only=True)
class DecisionSettings:
    """Which sentences are accepted."""

    # Mean GOP costs, in nats a frame: the most that counts as a recording's usual one; above which
    # a sentence is doubted; above which it is absent; and that for one found by elimination.
    highest_usual_gop_cost: float = 1.5
    doubtful_gop_cost: float = 2.6
    absent_gop_cost: float = 4.0
    absent_gop_cost_by_elimination: float = 5.5
    # Nats a frame over which the confidence falls about the doubtful cost.
    gop_cost_spread: float = 0.3
    # A sentence is present at any cost if this share of its phrases was clearly recognised.
    clear_share: float = 0.5
    # Nearly all words are read rightly, so where this quantile of a recording's log odds departs
    # from the usual one, the threshold follows it.
    log_odds_quantile: float = 0.75
    usual_log_odds: float = -7.0
    # Words needed to estimate that quantile.
    words_for_quantile: int = 50
    # The share of such a departure that the threshold follows, and the most, in log odds.
    threshold_following: float = 0.5
    farthest_threshold_shift: float = 1.0
    # The log odds of a plain slip, and the share of sentences that usually have one.
    plain_slip_log_odds: float = 4.0
    usual_slip_share: float = 0.1
    # Log odds by which the threshold moves from a caution of 0 to one of 1.
    caution_range: float = 6.0
    # The share of the script or of the speech that must be found for the two to belong together.
    least_share_found: float = 0.25
    # Words blamed in one sentence; more would bury the advice.
    most_suspects: int = 3
    # A drop or an addition is named if it gains this share of what a change does, which mimics it.
    simpler_edit_share: float = 0.9
    # The confidence of a sentence that fits, though its script seems another recording's.
    chance_match_confidence: float = 0.25


@dataclass(frozen=True, kw_only=True)
class UnscriptedSettings:
    """How the sound between sentences is described."""

    # Frames of quiet that part two bursts of sound.
    shortest_pause: int = 20
    # Frames; a shorter burst is a click or a breath.
    shortest_burst: int = 25
    # Frames of quiet over which bursts of one kind are joined.
    longest_lull: int = 100
    # Decibels under the speech at which a sound is not worth listing.
    audible_under_speech_db: float = 15
    # Nats a frame; lower than for the reader, as the features are not adapted to an interviewee.
    speech_threshold: float = 1.0
    # The share of a burst's frames that must be speech, as speech has pauses and closures.
    least_speech_share: float = 0.35


@dataclass(frozen=True, kw_only=True)
class SegmentationSettings:
    """All of them. `caution` runs from 0, to accept the most, to 1, to catch the most."""

    caution: float = 0.5
    blocks: BlockSettings = field(default_factory=BlockSettings)
    adaptation: AdaptationSettings = field(default_factory=AdaptationSettings)
    search: SearchSettings = field(default_factory=SearchSettings)
    boundaries: BoundarySettings = field(default_factory=BoundarySettings)
    sentences: SentenceSettings = field(default_factory=SentenceSettings)
    decisions: DecisionSettings = field(default_factory=DecisionSettings)
    unscripted: UnscriptedSettings = field(default_factory=UnscriptedSettings)

    def __post_init__(self) -> None:
        if not 0 <= self.caution <= 1:
            raise ValueError(f"caution is {self.caution}, not from 0 to 1")


DEFAULT_CAUTION = SegmentationSettings.caution
