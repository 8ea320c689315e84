"""The tuning constants of segmentation. A frame is 10 ms, and costs are in nats.

Unless its note says otherwise, each was set on the spliced bulletins of `benchmarks.cuts`. For
scale: rightly read speech has a GOP cost of about 1 nat a frame, and a wrong text 4 or more.
"""

import math
from dataclasses import dataclass, field

from corpus_tools._util.limits import LEAST_MAX_SECONDS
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
    # Blocks whose network outputs are kept: a section of self-training, about 100 MB.
    network_blocks: int = 48
    # The weight of the Gaussians' log likelihoods, where the network's is 1.
    gmm_weight: float = 0.3


@dataclass(frozen=True, kw_only=True)
class PassageSettings:
    """How a long recording is divided, and its parts are found in a long script."""

    # Frames: 16 minutes, whose scores the caches hold. A longer recording gets sections of at most
    # 14, each of whose ends may move by up to 20 s to reach a pause.
    longest_frames: int = 96_000
    section_frames: int = 84_000
    edge_frames: int = 2000
    # A script is searched whole if it has at most so many lines, or so many letters for each
    # second of sound, which is twice a fast pace.
    short_script_lines: int = 250
    excerpt_letters: int = 40
    # A section is searched for the lines on its way and a few others. A short one can afford more:
    # up to so many, while lines times windows stay under the second number.
    least_other_lines: int = 40
    most_lines: int = 490
    line_windows: int = 20_000
    # Lines added on each side of the best way, which strays in noise.
    margin_lines: int = 6
    # Frames: 8 s hold about 100 phones. Windows are decoded in chunks of 4 minutes.
    window_frames: int = 800
    chunk_windows: int = 32
    # Phones: the grain of a place, and how far a window's decoding may drift from its text.
    bin_phones: int = 32
    drift_phones: int = 24
    # Phones that the reading may advance for each one heard, which allows for unread lines.
    most_advance: float = 2.5
    # Nats to go on from any other place. A window gets about 80 at its own place in quiet and 45 in
    # a crowd, and chance gives it up to 50 somewhere in a book.
    jump: float = 40.0
    # How many of a window's best places are kept besides.
    other_places: int = 6


@dataclass(frozen=True, kw_only=True)
class SelfTrainingSettings:
    """How a recording's own alignment trains a linear discriminant. A step is two frames."""

    # At most 15 minutes share a discriminant, which bounds memory and follows a changing programme.
    section_blocks: int = 45
    # Each discriminant still learns from five sixths of its section.
    folds: int = 6
    # The most weight that its log likelihoods have against the first pass's LLRs, and the labelled
    # steps at which they have half of it; without an encoder, and with one. These and the next two
    # were set for telling a word from its rivals, in 2 minutes of Lithuanian and 12 of Russian;
    # the encoder's weight on three actors, where more doubted more and caught no more.
    weight: tuple[float, int] = (1.2, 12_000)
    encoder_weight: tuple[float, int] = (0.35, 5000)
    # Steps that a state's unsupervised mean counts as.
    prior_steps: float = 10
    # Steps of a speaker's at which their own offset is believed by half; 100 and 400 did worse.
    speaker_prior_steps: float = 20
    # How strongly the covariance is regularised; see `LinearDiscriminant.estimate`.
    ridge: float = 3.0


@dataclass(frozen=True, kw_only=True)
class AdaptationSettings:
    """How much of a recording is decoded to estimate its fMLLR transform and MAP statistics."""

    # Blocks in the excerpt: two minutes, enough for a full transform.
    usual_blocks: int = 6
    # The excerpt doubles up to so many blocks while it holds too little of the script.
    most_blocks: int = 36
    # Frames of recognised words that count as enough: 30 s.
    enough_word_frames: int = 3000
    # Estimates of fMLLR, each from the Gaussian posteriors under the last.
    fmllr_passes: int = 2
    # Frames used for fMLLR; more cost time and change little.
    fmllr_frames: int = 8000
    # With a smaller share of the speech recognised, the script is another's and teaches nothing.
    least_share_found: float = 0.1
    # Frames that each old Gaussian counts as in MAP adaptation.
    map_prior_frames: int = 20


@dataclass(frozen=True, kw_only=True)
class GraphCosts:
    """The price of each departure from the script, in nats."""

    # To any sentence, from a pause. Dear, so that order wins unless the audio clearly disagrees.
    jump: float = 120.0
    # To leave a phrase out, and more for each of its units, so that long words are not dropped.
    skip_phrase: float = 15.0
    skip_unit: float = 5.0
    # For a pause between two words; the closure of a stop must not pay for one.
    inner_pause: float = 8.0
    # For speech inside a sentence that the script lacks.
    insert_speech: float = 30.0
    # To begin or end a sentence without a pause, which keeps it from being found inside another.
    no_pause: float = 30.0
    # To run on from one sentence straight into the next, as newsreaders do. Were it free, a last
    # word that was never said would be found in the next sentence's first.
    run_on: float = 25.0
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
    whole: SearchPass = SearchPass(beam=145, skip_sentence=30, speech_filler=3.7)
    # Among so many sentences, some chance match in an interview pays for a jump, and the place is
    # lost. A cheaper filler prevents that, though it loses a few more words in loud noise.
    long_script_sentences: int = 500
    long_script: SearchPass = SearchPass(beam=145, skip_sentence=30, speech_filler=3.3)
    # A voice unlike any in training fits even the truth badly, and is easily taken for music.
    unadapted: SearchPass = SearchPass(
        beam=145, skip_sentence=30, speech_filler=4.0, speech_threshold=0.5
    )
    # Few sentences in a short stretch can afford a wide beam.
    retry: SearchPass = SearchPass(beam=400, skip_sentence=10, speech_filler=4.0)
    # One sentence is left for one stretch of speech of its length, so a poor fit will do.
    by_elimination: SearchPass = SearchPass(beam=400, skip_sentence=10, speech_filler=7)
    # Nats a frame that the filler gains on music and silence, so that no word is put there.
    non_speech_bonus: float = 0.2
    # Nats a frame more for the filler inside a sentence, so that it cannot span an interview.
    inner_filler_cost: float = 0.6
    # Nats a frame for a pause inside a sentence. Long pauses lie between sentences, so this keeps a
    # word that was hardly said from being found beyond one, in the next sentence.
    inner_pause_cost: float = 0.6
    # Frames of a pause that pay that price. The rest cost no more than between sentences, so that a
    # reader who stops for seconds is still found whole.
    priced_pause_frames: int = 70
    # A hypothesis may be chance above this GOP cost, or this far above the recording's median.
    chance_gop_cost: float = 2.5
    chance_over_median: float = 1.3
    # A word with a higher GOP cost may not have been said, so nothing is learned from it.
    trusted_gop_cost: float = 3.0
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
    # Frames that suffice right beside the sentence's own first or last word, which is to say
    # within so many frames of it; and those that are needed with other sound in between.
    shortest_pause_at_edge: int = 3
    edge_frames: int = 4
    shortest_pause_beyond_sound: int = 30
    # Frames; a sound no longer than this does not end a pause.
    longest_click: int = 15
    # Frames of loud speech that make such a sound a syllable.
    shortest_syllable: int = 4
    # Frames from the last recognised word within which the pause must begin. That holds a
    # word that the reader added; any more is taken for other speech.
    longest_reach: int = 100
    # The frames that a unit of an unrecognised word at the edge may take.
    unit_frames: tuple[int, int] = (4, 15)
    usual_unit_frames: int = 7
    # Decibels under a sentence's vowels at which a speech-like sound is only a breath.
    breath_db: float = 20
    # Decibels under them at which any other sound is background.
    background_db: float = 8
    # Frames; a longer gap between two sentences may hold another speaker.
    longest_pause: int = 120
    # Decibels under the vowels at which any sound in a shorter gap is background.
    softer_db: float = 6
    # Decibels under them beyond which no frame is quieter than another.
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
    """Which sentences are present, and which of those are accepted."""

    # Mean GOP costs, in nats a frame: under which a sentence is clearly recognised; under which it
    # fits; above which it is absent; and that for one found by elimination.
    clear_gop_cost: float = 2.0
    fitting_gop_cost: float = 2.6
    absent_gop_cost: float = 4.5
    absent_gop_cost_by_elimination: float = 5.5
    # A sentence is present at any cost if this share of its phrases was clearly recognised.
    clear_share: float = 0.5
    # With this share it also counts as fitting, so that edits do not disown a script.
    fitting_share: float = 0.8
    # The GOP cost at which a sentence as a whole has even odds of being wrong, whatever its words'
    # measures say, and the nats a frame over which those odds grow e-fold.
    doubtful_gop_cost: float = 4.5
    gop_cost_spread: float = 0.3
    # Platt scaling of a sentence's log odds of each `ErrorKind`, fitted on three of the actors in
    # `benchmarks.on_air`. They speak faster and reduce more than the verifier's readers.
    log_odds_slopes: tuple[float, ...] = (0.66, 0.97, 0.97, 1.06, 0.95)
    log_odds_offsets: tuple[float, ...] = (-1.29, -0.3, -1.21, -1.31, -1.63)
    # The verifier's own shares of errors count as this many of a script's sentences, and a faithful
    # script lowers the odds of each kind of error in its text by at most these factors. Both were
    # set on the same actors. With 0.07 for endings, half as many lone wrong ones were caught.
    prior_sentences: float = 3
    least_prior_factors: tuple[float, ...] = (0.3, 0.3, 0.15, 0.15)
    # How many needless doubts it is worth to catch an error of each kind. This is a choice, and a
    # negation counts double as it reverses the meaning.
    error_costs: tuple[float, ...] = (5, 10, 5, 5, 5)
    # A line of at most so many words needs a pause on each side, and each of its words must fit
    # better than all of its cohort.
    few_words: int = 2
    # Log odds of an error that are added from a caution of 0 to one of 1.
    caution_range: float = 6.0
    # The share of the script or of the speech that must be found for the two to belong together.
    least_share_found: float = 0.25
    # So many sentences in a row do too, as neither chance nor a stock opening gives them.
    least_run_found: int = 6
    # Words blamed in one sentence; more would bury the advice.
    most_suspects: int = 3
    # A cause is named if it has at least this share of the odds of the likeliest one.
    named_odds_share: float = 0.25
    # A rival is offered as what was said if it has this share of the odds of an error at its word.
    heard_odds_share: float = 0.1
    # A drop or an addition is named if the root of its gain is this share of that of a change,
    # which can mimic both.
    simpler_edit_share: float = 0.95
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
    """All of them. `caution` runs from 0, to accept the most, to 1, to catch the most.

    A sentence that lasts over `max_seconds` is parted.
    """

    caution: float = 0.5
    max_seconds: float = math.inf
    blocks: BlockSettings = field(default_factory=BlockSettings)
    passages: PassageSettings = field(default_factory=PassageSettings)
    adaptation: AdaptationSettings = field(default_factory=AdaptationSettings)
    self_training: SelfTrainingSettings = field(default_factory=SelfTrainingSettings)
    search: SearchSettings = field(default_factory=SearchSettings)
    boundaries: BoundarySettings = field(default_factory=BoundarySettings)
    sentences: SentenceSettings = field(default_factory=SentenceSettings)
    decisions: DecisionSettings = field(default_factory=DecisionSettings)
    unscripted: UnscriptedSettings = field(default_factory=UnscriptedSettings)

    def __post_init__(self) -> None:
        if not 0 <= self.caution <= 1:
            raise ValueError(f"caution is {self.caution}, not from 0 to 1")
        if not self.max_seconds >= LEAST_MAX_SECONDS:
            raise ValueError(
                f"max_seconds is {self.max_seconds}, not {LEAST_MAX_SECONDS:g} or more"
            )


DEFAULT_CAUTION = SegmentationSettings.caution
