"""Train a model on sentences that are in memory."""

from collections.abc import Iterable

from corpus_tools._util.files import AnyPath
from corpus_tools.alignment.clips import length_problem, unknown_words
from corpus_tools.alignment.utterances import Utterance, clip_of
from corpus_tools.models.file import Model
from corpus_tools.models.loading import (
    DictionarySource,
    LanguageName,
    ModelSource,
)
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.recipe import choose_recipe, train_on
from corpus_tools.training.samples import Sample, check_enough
from lexicon import InputError


def train_model(
    utterances: Iterable[Utterance],
    *,
    model: ModelSource = None,
    dictionary: DictionarySource = None,
    exceptions: AnyPath | None = None,
    language: LanguageName | None = None,
    flat_start: bool = False,
    units: str | None = None,
    triphones: bool | None = None,
    gaussians: int | None = None,
    jobs: int | None = None,
) -> Model:
    """Train an acoustic model on sentences in memory. Equal input gives an equal model.

    Args:
        model: A model or its file, to start from. Lithuanian starts from the one in the package.
        dictionary: A file of pronunciations or, for another language, a dict of each word's.
        exceptions: A Lithuanian exception list.
        language: "lt" or "other"; by default the model's, or what the dictionary looks like.
        flat_start: Start Lithuanian from nothing, too.
        units: A phone set such as "MKD", a syllable set such as "H_2SP", or "words".
        triphones: Whether to tie states by context; by default from an hour of speech.
        gaussians: The most that a state may have; by default as many as the speech can fill.

    Raises:
        InputError: If any utterance cannot be used.
    """
    size = {"units": units, "triphones": triphones, "gaussians": gaussians}
    recipe = choose_recipe(model, dictionary, exceptions, language, flat_start, **size)
    clips = [clip_of(one, number, recipe.language) for number, one in enumerate(utterances, 1)]
    for clip in clips:
        if problem := length_problem(clip):
            raise InputError(problem)
    samples = [Sample.of(clip, clip.features) for clip in clips]
    check_enough(samples, unknown_words(clips), [])
    with Workers(jobs) as workers:
        return train_on(samples, recipe, workers, lambda _: None)
