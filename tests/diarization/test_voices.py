import numpy as np
import pytest
from scipy import signal

from benchmarks.harness import DATA
from corpus_tools.annotation.speakers import Turn
from corpus_tools.corpus.sounds import read_sentence
from corpus_tools.corpus.store import open_corpus
from corpus_tools.diarization.plda import likelihood_ratios
from corpus_tools.diarization.store import load_utterances, save_utterances
from corpus_tools.diarization.supervectors import UNITS, Steps
from corpus_tools.diarization.turns import Utterance
from corpus_tools.diarization.voices import VoiceModel, shipped_voice_model
from corpus_tools.features.pitch import pitch_at
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.augmentation import Backgrounds
from recipes.common_voice import read_table_of
from recipes.speakers.examples import Example, examples_of
from recipes.speakers.fitting import fit_voice_model
from recipes.speakers.recipe import aligned_clips

MODEL = shipped_voice_model()


@pytest.fixture(scope="module")
def sound(built):
    entry = open_corpus(built).corpus.entries[1]
    return read_sentence(built, entry, built / f"{entry.stem}.wav")


@pytest.mark.parametrize("rate", [8000, 11025, 48000])
@pytest.mark.parametrize("hertz", [85, 140, 260])
def test_the_pitch_of_a_sawtooth_is_found_and_noise_has_none(rate, hertz):
    time, times = np.arange(rate) / rate, np.arange(0.1, 0.9, 0.1)
    wave = sum(np.sin(2 * np.pi * hertz * n * time) / n for n in range(1, 14))
    found, periodicity = pitch_at(wave.astype("f4"), rate, times)
    noise = pitch_at(np.random.default_rng(0).normal(size=rate).astype("f4"), rate, times)[1]
    assert found == pytest.approx(hertz, rel=0.03)
    assert noise.mean() < periodicity.min() / 2


def test_a_voice_depends_on_neither_the_level_nor_the_rate(sound):
    samples, rate, tiers = sound
    plain = MODEL.voice_of(*sound).total
    assert MODEL.voice_of(samples / 50, rate, tiers).total == pytest.approx(plain, abs=0.05)
    faster = MODEL.voice_of(signal.resample_poly(samples, 3, 1).astype("f4"), 3 * rate, tiers)
    assert np.corrcoef(faster.total, plain)[0, 1] > 0.97


def test_no_speech_is_no_evidence(sound):
    assert MODEL.voice_of(sound.samples[:100], sound.rate, sound.tiers).weight == 0
    assert np.isfinite(MODEL.voice_of(0 * sound.samples, sound.rate, sound.tiers).total).all()
    (ratio,) = likelihood_ratios(MODEL.nobody, [MODEL.voice_of(*sound)], MODEL.between)
    assert ratio == pytest.approx(0, abs=1e-4)


def test_stored_voices_come_back_unless_the_model_is_another_or_the_file_damaged(sound, tmp_path):
    path, voice, turn = tmp_path / "v.npz", MODEL.voice_of(*sound), Turn("Ona Ž.", is_carried=True)
    save_utterances(path, {"RA_1": Utterance(voice, turn)}, MODEL)
    (read,) = load_utterances(path, MODEL).values()
    assert (read.voice.total == voice.total).all() and read.voice.weight == voice.weight
    other = VoiceModel(MODEL.spectra, MODEL.timbre, MODEL.pitch._replace(mean=MODEL.pitch.mean + 1))
    (read,) = load_utterances(path, other).values()
    assert (read.voice.weight, read.turn) == (0, turn)
    path.write_bytes(path.read_bytes()[:-30])
    assert load_utterances(path, MODEL) == {}


@pytest.mark.needs("data")
def test_a_clip_played_faster_is_a_higher_voice_with_its_phones_in_place():
    clip = next(read_table_of(DATA / "commonvoice" / "lt" / "sentences.tsv"))
    noise = [np.random.default_rng(0).normal(size=40_000).astype("f4")]
    with Workers(1) as workers:
        examples = examples_of(aligned_clips([clip], workers), Backgrounds(noise))
    usual, slow, fast, *_ = (one for one in examples if one.is_clean)
    assert len({usual.speaker, slow.speaker, fast.speaker}) == 3
    pitches = [np.average(range(14), weights=x.pitches[0, :14] ** 2) for x in (slow, usual, fast)]
    assert pitches == sorted(pitches)
    assert len(slow.parts[0].times) / len(fast.parts[0].times) == pytest.approx(11 / 9, abs=0.05)


def test_the_fit_hears_simulated_speakers_through_far_larger_phone_effects(tmp_path):
    random = np.random.default_rng(0)
    phones, people = random.normal(0, 2, (len(UNITS), 24)), random.normal(0, 0.5, (210, 24))

    def example(speaker, take):
        units = random.integers(2, len(UNITS), 12).repeat(12)
        power = np.exp(phones[units] + people[speaker] + random.normal(0, 0.5, (144, 24)))
        whole = Steps.of(power.astype("f4"), units)
        parts = [whole, whole.chosen(whole.times < 0.72), whole.chosen(whole.times > 0.72)]
        return Example("", str(speaker), f"{speaker}/{take}", True, parts, random.random((3, 15)))

    fit_voice_model([example(n // 3, n) for n in range(600)]).save(tmp_path / "m.npz")
    model = VoiceModel.load(tmp_path / "m.npz")
    unheard = [example(200 + n // 2, n).parts[0] for n in range(20)]

    def found_twins(vectors):
        distances = np.square(vectors[:, None] - vectors).sum(axis=2) + np.diag([np.inf] * 20)
        return np.sum(distances.argmin(axis=1) == np.arange(20) ^ 1)

    vectors = np.array([model.timbre.project(model.spectra.supervector(one)) for one in unheard])
    plain = np.array([one.cepstra.mean(axis=0) for one in unheard])
    assert found_twins(plain) < 10 < 16 < found_twins(vectors * model.timbre.between**0.5)
