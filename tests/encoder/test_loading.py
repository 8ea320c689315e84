import hashlib
import json
import os
import shutil
import subprocess
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import numpy as np
import pytest

from corpus_tools.audio.reading import Signal
from corpus_tools.encoder.whisper import load_encoder
from lexicon import InputError
from tests.helpers import SAMPLE

CONFIG = {
    "model_type": "whisper",
    "d_model": 8,
    "encoder_layers": 1,
    "encoder_attention_heads": 2,
    "encoder_ffn_dim": 16,
    "num_mel_bins": 128,
}
TONE = Signal(np.sin(np.arange(8000, dtype=np.float32)), 8000)


def save_weights(folder, *, seed=0, prefix="model.encoder.", dtype=np.float32, scale=1):
    from safetensors.numpy import save_file

    shapes = {"conv1": (8, 128, 3), "conv2": (8, 8, 3), "embed_positions": (1500, 8)}
    shapes |= {f"layers.0.self_attn.{part}_proj": (8, 8) for part in ("q", "k", "v", "out")}
    shapes |= {f"layers.0.{part}_layer_norm": (8,) for part in ("self_attn", "final")}
    shapes |= {"layers.0.fc1": (16, 8), "layers.0.fc2": (8, 16)}
    random, tensors = np.random.default_rng(seed), {}
    for name, shape in shapes.items():
        for part, size in (("weight", shape), ("bias", shape[:1])):
            values = random.normal(size=size).astype(np.float16) * scale
            tensors[f"{prefix}{name}.{part}"] = values.astype(dtype)
    save_file(tensors, folder / "model.safetensors")


@pytest.fixture
def folder(extra, tmp_path):
    """A very small model with random weights."""
    (folder := tmp_path / "model").mkdir()
    (folder / "config.json").write_text(json.dumps(CONFIG))
    save_weights(folder)
    return folder


def test_the_fingerprint_follows_the_weights_and_not_their_storage(folder, tmp_path):
    same, other = (shutil.copytree(folder, tmp_path / name) for name in ("same", "other"))
    save_weights(same, prefix="encoder.", dtype=np.float16)
    save_weights(other, seed=1)
    first, second, third = load_encoder(folder), load_encoder(same, threads=2), load_encoder(other)
    assert first.fingerprint == second.fingerprint != third.fingerprint
    assert np.array_equal(first.encode(TONE), second.encode(TONE))
    assert load_encoder(folder) is first


def test_the_fingerprint_follows_the_layers(tiny):
    assert load_encoder(tiny.folder, layers=1).fingerprint != tiny.fingerprint


def test_weights_that_change_after_loading_are_refused(folder):
    encoder = load_encoder(folder)
    save_weights(folder, seed=1)
    with pytest.raises(InputError, match="no longer the one that was loaded"):
        encoder.encode(TONE)


@pytest.mark.parametrize("option", [{"layers": 0}, {"layers": 2}, {"threads": 0}])
def test_an_impossible_option(folder, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        load_encoder(folder, **option)


def configured(**changes):
    return lambda folder: (folder / "config.json").write_text(json.dumps(CONFIG | changes))


def weights_renamed(name):
    return lambda folder: (folder / "model.safetensors").rename(folder / name)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda folder: (folder / "config.json").unlink(), "there is no config.json"),
        (lambda folder: (folder / "config.json").write_bytes(b"\xff{"), "not valid JSON"),
        (lambda folder: (folder / "config.json").write_text("[]"), "no model_type"),
        (configured(model_type="wav2vec2"), "'wav2vec2', not Whisper"),
        (configured(activation_function="relu"), "activation 'relu'"),
        (configured(d_model="8"), "whole number as d_model"),
        (configured(encoder_attention_heads=3), "do not divide"),
        (configured(num_mel_bins=80), "no encoder.conv1.weight of the shape"),
        (configured(encoder_layers=6), "no encoder.layers.1"),
        (weights_renamed("pytorch_model.bin"), "only in a pickle file"),
        (weights_renamed("model.safetensors.index.json"), "split into several files"),
        (weights_renamed("notes.txt"), "there is no model.safetensors"),
        (lambda folder: os.truncate(folder / "model.safetensors", 9000), "cut short"),
        (lambda folder: os.truncate(folder / "model.safetensors", 0), "cut short"),
        (lambda folder: save_weights(folder, scale=np.nan), "not finite"),
        (lambda folder: save_weights(folder, dtype=np.int8), "of the type I8"),
    ],
)
def test_a_folder_that_cannot_be_used(folder, capfd, damage, cause):
    damage(folder)
    with pytest.raises(InputError, match=cause) as caught:
        load_encoder(folder)
    assert caught.value.diagnostic.file == str(folder) and caught.value.diagnostic.remedy
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["", "whisper-base", "./missing", "a/b/c", "x" * 300])
def test_a_name_of_nothing(extra, name):
    with pytest.raises(InputError, match=r"neither a folder nor a name.*openai/whisper-base"):
        load_encoder(name)


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    with pytest.raises(InputError, match=r"pip install '\.\[neural\]'"):
        load_encoder("openai/whisper-tiny")


@pytest.fixture
def hub(folder):
    """A local server that has the folder as the model `our/model`."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            file = folder / self.path.removeprefix("/our/model/resolve/main/").lstrip("/")
            content = file.read_bytes() if file.is_file() else b""
            self.send_response(200 if content else 404)
            self.send_header("X-Repo-Commit", "a" * 40)
            self.send_header("ETag", hashlib.sha256(content).hexdigest())
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            return content

        def do_GET(self):
            if content := self.do_HEAD():
                self.server.sent.append(self.path.rpartition("/")[2])
                self.wfile.write(content)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.sent = []
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def load_elsewhere(hub, home, *names, **variables):
    """A line for each name. The hub's client reads its settings once, so this is a new process."""
    program = (
        "import sys, lexicon; from corpus_tools.encoder.whisper import load_encoder\n"
        "for name in sys.argv[1:]:\n"
        "    try: print(load_encoder(name).fingerprint)\n"
        "    except lexicon.InputError as error: print(error)"
    )
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("HF_")}
    variables |= {"HF_HOME": str(home), "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}"}
    variables |= {"HF_HUB_DISABLE_TELEMETRY": "1", "no_proxy": "127.0.0.1"}
    result = subprocess.run(
        [sys.executable, "-c", program, *names],
        env=inherited | variables,
        capture_output=True,
        text=True,
        cwd=SAMPLE.parent,
    )
    assert not result.stderr
    return result.stdout.splitlines()


def test_two_files_are_downloaded_and_then_no_network_is_needed(hub, folder, tmp_path):
    (folder / "pytorch_model.bin").write_text("not wanted")
    home, names = tmp_path / "home", ("our/model", "our/other")
    found, unknown = load_elsewhere(hub, home, *names)
    assert found == load_encoder(folder).fingerprint
    assert "no public model of this name" in unknown
    found_again, uncached = load_elsewhere(hub, home, *names, HF_HUB_OFFLINE="1")
    assert found_again == found and hub.sent == ["config.json", "model.safetensors"]
    assert "could not be downloaded. Check the network" in uncached


def test_the_weights_of_another_architecture_are_not_downloaded(hub, folder, tmp_path):
    configured(model_type="bert")(folder)
    [message] = load_elsewhere(hub, tmp_path / "home", "our/model")
    assert "'bert', not Whisper" in message and hub.sent == ["config.json"]
