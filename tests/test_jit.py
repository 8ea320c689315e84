"""The shortcut into numba's cache must give way to numba's own loader if numba changes."""

import importlib
from types import SimpleNamespace

import numba.core.runtime
import pytest
from numba.core.caching import Cache

from corpus_tools._util.jit import _dispatcher


@pytest.fixture(scope="module")
def triple(tmp_path_factory):
    """A function whose machine code is in the cache."""
    path = tmp_path_factory.mktemp("jit") / "tripling_kernel.py"
    path.write_text("def triple(x):\n    return 3 * x\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(path.parent)
        function = importlib.import_module(path.stem).triple
    _dispatcher.__wrapped__(function)(1)
    return function


@pytest.mark.parametrize("change", ["none", "no runtime", "another call", "no private loader"])
def test_cached_code_is_loaded_whatever_numba_changed(triple, change, monkeypatch):
    usual_load, private_load, usual_loads = Cache.load_overload, Cache._load_overload, []

    def counted_load(cache, *arguments):
        usual_loads.append(arguments)
        monkeypatch.setattr(Cache, "_load_overload", private_load, raising=False)
        return usual_load(cache, *arguments)

    monkeypatch.setattr(Cache, "load_overload", counted_load)
    with monkeypatch.context() as patch:
        if change == "no runtime":
            patch.delattr(numba.core.runtime, "rtsys")
        elif change == "another call":
            patch.setattr(numba.core.runtime, "rtsys", SimpleNamespace(initialize=lambda: None))
        elif change == "no private loader":
            monkeypatch.delattr(Cache, "_load_overload")
        dispatcher = _dispatcher.__wrapped__(triple)
    assert dispatcher(14) == 42
    assert dispatcher.stats.cache_hits.total() == 1
    assert len(usual_loads) == (0 if change == "none" else 1)
