import os

import pytest

from corpus_tools.encoder.runtime import import_extra
from corpus_tools.encoder.whisper import load_encoder
from lexicon import InputError


def _or_skip(function, *arguments):
    try:
        return function(*arguments)
    except InputError as error:
        (pytest.fail if os.environ.get("GARSYNAS_NO_SKIPS") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def extra():
    _or_skip(import_extra)


@pytest.fixture(scope="session")
def tiny():
    """The real whisper-tiny, which is downloaded the first time."""
    return _or_skip(load_encoder, "openai/whisper-tiny")
