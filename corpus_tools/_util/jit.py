"""Compile inner loops with numba on their first call, and keep the machine code on disk."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def compiled(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """numba is imported only then, so that workers can be started first."""

    @wraps(function)
    def call(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        result: _Result = _dispatcher(function)(*arguments, **named)
        return result

    return call


@cache
def _dispatcher(function: Callable[..., object]) -> Any:
    import numba
    from numba.core.runtime import rtsys

    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    # With nowhere to write, neither beside the package nor in the user's cache, it compiles anew.
    with suppress(RuntimeError):
        dispatcher.enable_caching()
    # Before it reads stored code, numba imports its whole compiler, which takes over half a second.
    # Stored code needs only the runtime. Should numba rename these, it just loads the slow way.
    stored = getattr(dispatcher, "_cache", None)
    if stored is not None and (read := getattr(stored, "_load_overload", None)):

        def load(signature: object, context: object) -> object:
            rtsys.initialize(context)
            return read(signature, context)

        stored.load_overload = load
    return dispatcher
