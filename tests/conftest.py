import os
import shutil

import pytest
from hypothesis import settings

from benchmarks.harness import DATA
from corpus_tools import build_corpus
from corpus_tools.encoder.runtime import import_extra
from corpus_tools.encoder.whisper import load_encoder
from lexicon import InputError
from tests.helpers import SAMPLE

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*names): programs, or 'data' for the shared data")


def pytest_collection_modifyitems(items):
    """The longest file starts first, so that no core is left alone with it at the end."""
    items.sort(key=lambda item: item.path.name != "test_real_speech.py")


def pytest_runtest_setup(item):
    for name in (name for mark in item.iter_markers("needs") for name in mark.args):
        if not (DATA.is_dir() if name == "data" else shutil.which(name)):
            lack = f"needs {'the shared data: set GARSYNAS_DATA' if name == 'data' else name}"
            (pytest.fail if os.environ.get("GARSYNAS_NO_SKIPS") else pytest.skip)(lack)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The sample corpus, built once. Tests must not change it."""
    out = tmp_path_factory.mktemp("sample") / "corpus"
    build_corpus(SAMPLE, out)
    return out


@pytest.fixture
def source(tmp_path):
    """A source folder with one sample bulletin, for a test to change."""
    folder = tmp_path / "source"
    folder.mkdir()
    for name in ("rytas.flac", "rytas.txt"):
        shutil.copy(SAMPLE / name, folder)
    return folder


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
