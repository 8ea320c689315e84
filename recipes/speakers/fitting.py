"""Fit the voice model. Every step has a closed form.

Most speakers have a single clip, so how a speaker varies is pieced together from three sources: the
two halves of a clip, the same clip in several places, and the few speakers with several clips.
The constants were chosen on languages that were left out by turns.
"""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse

from corpus_tools._util.arrays import Floats
from corpus_tools.diarization.plda import Plda
from corpus_tools.diarization.supervectors import (
    CONTEXTS,
    COVARIED,
    THIRDS,
    UNITS,
    PhoneSpectra,
    Steps,
)
from corpus_tools.diarization.voices import VoiceModel
from recipes.speakers.examples import Example

_TIMBRE_DIMS, _PITCH_DIMS = 100, 3
# Steps at which a context's effect is believed by half.
_EFFECT_PRIOR_STEPS = 30
# The weights of the three sources and of the identity, in the covariance within a speaker.
_HALVES, _PLACES, _CLIPS, _RIDGE = 0.95, 0.5, 0.05, 0.05
# The variance of speakers is overrated on the speakers that chose the dimensions.
_BETWEEN_SHARE = 0.7


def fit_voice_model(examples: Sequence[Example]) -> VoiceModel:
    spectra = _phone_spectra([example.parts[0] for example in examples if example.is_clean])
    vectors = np.array([list(map(spectra.supervector, example.parts)) for example in examples])
    pitches = np.array([example.pitches for example in examples])
    return VoiceModel(
        spectra, _plda(vectors, examples, _TIMBRE_DIMS), _plda(pitches, examples, _PITCH_DIMS)
    )


def _phone_spectra(sentences: Sequence[Steps]) -> PhoneSpectra:
    """Ridge regression of the cepstra, less each sentence's mean, on the phones' contexts."""
    cepstra = np.concatenate([one.cepstra - one.cepstra.mean(axis=0) for one in sentences])
    contexts = np.concatenate([one.contexts for one in sentences]).ravel()
    shape = len(cepstra), CONTEXTS * len(UNITS) * THIRDS
    starts = np.arange(0, len(contexts) + 1, CONTEXTS)
    design = sparse.csr_matrix((np.ones(len(contexts)), contexts, starts), shape)
    gram = (design.T @ design).toarray() + _EFFECT_PRIOR_STEPS * np.eye(shape[1])
    effects = np.linalg.solve(gram, design.T @ cepstra)
    covariance = np.cov((cepstra - design @ effects)[:, :COVARIED].T)
    whitening = np.linalg.inv(np.linalg.cholesky(covariance)).T
    return PhoneSpectra(effects.astype(np.float32), whitening.astype(np.float32))


def _plda(vectors: Floats, examples: Sequence[Example], dims: int) -> Plda:
    """`vectors` has the shape (examples, parts, inputs)."""
    mean, scale = vectors[:, 0].mean(axis=0), vectors[:, 0].std(axis=0)
    whole, first, second = ((vectors - mean) / scale).astype(float).transpose(1, 0, 2)
    is_clean = np.array([example.is_clean for example in examples])
    speakers = [example.speaker for example in examples if example.is_clean]
    # Two halves differ by four times the variance of the whole.
    within = _HALVES * (first - second).T @ (first - second) / (4 * len(whole))
    within += _PLACES * _covariance_within(whole, [example.take for example in examples])
    within += _CLIPS * _covariance_within(whole[is_clean], speakers) + _RIDGE * np.eye(len(mean))
    spread, axes = linalg.eigh(np.cov(whole[is_clean].T), within)
    spread, axes = spread[::-1], axes[:, ::-1]
    # What a dimension just beyond the kept ones has is taken for chance.
    between = _BETWEEN_SHARE * (spread[:dims] - spread[dims])
    arrays = mean, axes[:, :dims] / scale[:, None], between, spread[:dims]
    return Plda(*(array.astype(np.float32) for array in arrays))


def _covariance_within(vectors: Floats, classes: Sequence[str]) -> Floats:
    _, numbers, counts = np.unique(classes, return_inverse=True, return_counts=True)
    sums = np.zeros((len(counts), vectors.shape[1]))
    np.add.at(sums, numbers, vectors)
    deviations = vectors - (sums / counts[:, None])[numbers]
    return np.asarray(deviations.T @ deviations / max(len(vectors) - len(counts), 1))
