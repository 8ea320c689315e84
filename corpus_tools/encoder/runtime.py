"""Run an encoder's graph with ONNX Runtime.

ONNX Runtime was chosen for its size and its speed on a CPU. With `onnx` it takes 100 MB, against
750 MB for PyTorch's CPU build and several GB for its default one. On one AVX2 core, four layers of
whisper-base run through a 10 s window at 52 times real time, and at 77 times with 8-bit integers;
PyTorch reached 36 times with floats. The graph is built here from the safetensors, so no converted
model has to be published or trusted.

For a GPU, install `onnxruntime-gpu` or `onnxruntime-directml` in place of `onnxruntime`.
"""

import io
import os
from contextlib import redirect_stdout
from importlib import import_module

import numpy as np

from corpus_tools._util.arrays import Floats
from lexicon.errors import Diagnostic, InputError

_PACKAGES = ("onnxruntime", "onnx", "safetensors", "huggingface_hub")
_GPU_PROVIDERS = ("CUDAExecutionProvider", "ROCMExecutionProvider", "DmlExecutionProvider")
_CPU_PROVIDER = "CPUExecutionProvider"
_LOG_ONLY_FATAL = 4


def import_extra() -> None:
    """Import the packages of the extra `neural`, or say how to get them."""
    # Unless this is set before it starts, ONNX Runtime sends usage data to its maker.
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    for package in _PACKAGES:
        try:
            import_module(package)
        except ImportError as error:
            raise InputError(
                Diagnostic(
                    f"A pretrained encoder needs the package {package}, which cannot be imported",
                    remedy="Install garsynas with its extra `neural`: pip install '.[neural]'",
                )
            ) from error


def gpu_providers() -> list[str]:
    """The kinds of GPU that the installed build of ONNX Runtime can use, best first."""
    import onnxruntime

    return [name for name in _GPU_PROVIDERS if name in onnxruntime.get_available_providers()]


class Network:
    """The layers of an encoder, ready to run: floats on a GPU if one works, integers on the CPU."""

    def __init__(
        self, weights: dict[str, Floats], *, heads: int, layers: int, threads: int, int8: bool
    ) -> None:
        import onnxruntime

        from corpus_tools.encoder.graph import encoder_graph

        onnxruntime.disable_telemetry_events()
        onnxruntime.set_default_logger_severity(_LOG_ONLY_FATAL)
        options = onnxruntime.SessionOptions()
        options.log_severity_level = _LOG_ONLY_FATAL
        options.intra_op_num_threads = threads
        options.use_deterministic_compute = True
        # A plan of memory is kept for each length of input, and clips come in every length.
        options.enable_mem_pattern = False
        gpus = [] if int8 else gpu_providers()
        graph = encoder_graph(weights, heads=heads, layers=layers, int8=int8)
        # When a GPU cannot be used, the runtime falls back to the CPU and prints that it did.
        with redirect_stdout(io.StringIO()):
            self._session = onnxruntime.InferenceSession(graph, options, [*gpus, _CPU_PROVIDER])

    def __call__(self, log_mel: Floats) -> Floats:
        """From (mel frames, bands) to (half as many frames, rounded up, dims)."""
        return np.asarray(self._session.run(None, {"mel": log_mel.T[None].copy()})[0])
