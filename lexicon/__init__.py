"""Lithuanian text for speech work: sentences, spoken forms, phones and syllables.

Only the names in ``__all__`` are public; the submodules may change in any release.
"""

from lexicon.errors import InputError
from lexicon.normalization import normalize
from lexicon.sentences import split_sentences
from lexicon.transcription import syllabify, transcribe

__all__ = ["InputError", "normalize", "split_sentences", "syllabify", "transcribe"]
