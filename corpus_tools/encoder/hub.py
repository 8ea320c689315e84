"""Find a model's folder: on disk, in the Hugging Face cache, or by downloading it."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from corpus_tools.encoder.checkpoint import CONFIG, USE_WHISPER, WEIGHTS, read_config
from lexicon.errors import Diagnostic, InputError

_HUB_NAME = re.compile(r"\w[\w.-]*/\w[\w.-]*", re.ASCII)
_REFUSED_STATUSES = (401, 403, 404)


def model_folder(name: str | os.PathLike[str]) -> Path:
    """A folder that exists wins over a hub name, and a cached model needs no network."""
    if os.fspath(name) and os.path.isdir(name):  # noqa: PTH112 - Path raises on overlong names
        return Path(name).resolve()
    if not isinstance(name, str) or not _HUB_NAME.fullmatch(name):
        raise InputError(
            Diagnostic(
                f"The encoder '{os.fspath(name)}' is neither a folder nor a name on the model hub",
                remedy=USE_WHISPER,
            )
        )
    return _cached(name) or _downloaded(name)


def _cached(name: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    with suppress(OSError, ValueError):
        paths = [try_to_load_from_cache(name, file) for file in (CONFIG, WEIGHTS)]
        if all(isinstance(path, str) for path in paths):
            return Path(str(paths[0])).parent.resolve()
    return None


def _downloaded(name: str) -> Path:
    # The configuration comes first, so that the weights of a useless model are never fetched.
    folder = _download(name, CONFIG).parent
    read_config(folder, name)
    return _download(name, WEIGHTS).parent.resolve()


def _download(name: str, file: str) -> Path:
    from huggingface_hub import hf_hub_download

    try:
        with _quiet_hub():
            return Path(hf_hub_download(name, file))
    # The client passes on the errors of its HTTP library, which differs among its versions.
    except Exception as error:
        raise InputError(_download_problem(name, file, error)) from error


def _download_problem(name: str, file: str, error: Exception) -> Diagnostic:
    responses = [getattr(link, "response", None) for link in (error, error.__cause__)]
    if any(getattr(response, "status_code", 0) in _REFUSED_STATUSES for response in responses):
        cause = f"the model hub has no public model of this name with a {file}"
        return Diagnostic(cause, file=name, remedy=f"Check the spelling. {USE_WHISPER}")
    if isinstance(error, OSError) and error.filename:
        cause = f"the model cannot be saved as {error.filename} ({error.strerror})"
        return Diagnostic(cause, file=name, remedy="Set HF_HOME to a folder that can be written")
    return Diagnostic(
        "the model is not on this computer, and could not be downloaded",
        file=name,
        remedy="Check the network, the free disk space and that HF_HUB_OFFLINE is not set, "
        f"or name a folder with the model's {CONFIG} and {WEIGHTS}",
    )


@contextmanager
def _quiet_hub() -> Iterator[None]:
    """The client logs every retry. Its progress bar stays, and shows only on a terminal."""
    logger = logging.getLogger("huggingface_hub")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
