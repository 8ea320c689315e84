"""A real Dask scheduler and two workers, on the loopback address."""

import json
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from corpus_tools import align_corpus, build_corpus, run_experiment, train_corpus
from tests.helpers import SAMPLE, files_of


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(*arguments):
            command = [
                sys.executable,
                "-m",
                "dask",
                *arguments,
                "--host",
                "127.0.0.1",
                "--no-dashboard",
            ]
            command += ["--dashboard-address", "127.0.0.1:0"]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0", "--scheduler-file", "found.json")
        while not ((found := folder / "found.json").exists() and found.read_bytes().endswith(b"}")):
            assert scheduler.poll() is None
            time.sleep(0.1)
        address = json.loads(found.read_bytes())["address"]
        yield address, [start("worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]


def test_train_align_and_experiment_give_the_local_bytes(built, cluster, tmp_path):
    design = {"corpus": built, "units": "D", "gaussians": 1}
    for name, where in (("far", {"scheduler": cluster[0]}), ("near", {"jobs": 1})):
        train_corpus(built, tmp_path / name / "m.npz", **where)
        align_corpus(built, tmp_path / name / "aligned", **where)
        run_experiment(design, tmp_path / name / "results", **where)
    assert files_of(tmp_path / "far") == files_of(tmp_path / "near")


def test_a_build_survives_a_killed_worker(cluster, tmp_path):
    for copy in range(4):
        shutil.copytree(
            SAMPLE, tmp_path / "in" / str(copy), ignore=shutil.ignore_patterns("annot*")
        )
    address, workers = cluster

    def kill_one(stage, done, total):
        if (stage, done) == ("Cutting sentences", 2):
            workers[0].kill()

    build_corpus(tmp_path / "in", tmp_path / "far", scheduler=address, progress=kill_one)
    build_corpus(tmp_path / "in", tmp_path / "near", jobs=1)
    assert workers[0].wait(5) != 0
    assert files_of(tmp_path / "far") == files_of(tmp_path / "near")
