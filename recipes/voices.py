"""Give men's voices a woman's pitch and formants, by Praat's *Change gender*."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from corpus_tools._util.arrays import Floats

# The seed makes the result repeatable: Praat cuts unvoiced stretches at random.
_SCRIPT = """
random_initializeWithSeedUnsafelyButPredictably: 1
Read from file: "in.wav"
Change gender: 60, 300, {formants}, {pitch}, 1.2, 1
nowarn Save as 32-bit WAV file: "out.wav"
"""


def raised(samples: Floats, rate: int, formants: float = 1.18, pitch: float = 215) -> Floats:
    """Multiply the formants by a factor and move the median pitch to `pitch` Hz. Times are kept."""
    scale = 4 * np.abs(samples).max()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        soundfile.write(folder / "in.wav", samples / scale, rate, "PCM_24")
        (folder / "change.praat").write_text(_SCRIPT.format(formants=formants, pitch=pitch))
        subprocess.run(["praat", "--run", folder / "change.praat"], check=True, capture_output=True)
        changed = soundfile.read(folder / "out.wav", len(samples), dtype="float32", fill_value=0)[0]
    return np.asarray(changed * np.float32(scale))
