"""Compile inner loops with numba on their first call, and keep the machine code on disk."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def compiled(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compile `function` on its first call.

    numba is imported only then, so that a command can start its workers first.
    """

    @wraps(function)
    def call(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        result: _Result = _dispatcher(function)(*arguments, **named)
        return result

    return call


@cache
def _dispatcher(function: Callable[..., object]) -> Any:
    import numba

    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    # With nowhere to write, neither beside the package nor in the user's cache, it compiles anew.
    with suppress(RuntimeError):
        dispatcher.enable_caching()
    with suppress(Exception):
        _load_without_compiler(dispatcher)
    return dispatcher


def _load_without_compiler(dispatcher: Any) -> None:
    """Make the dispatcher read its cached machine code without importing numba's compiler.

    numba's own loader imports the whole compiler first, which adds about half a second to the
    start of every process, though cached code needs only the runtime. This shortcut uses private
    parts of numba. If setting it up raises, the dispatcher is unchanged; if a load raises, numba's
    own loader takes over.
    """
    from numba.core.runtime import rtsys

    disk_cache = dispatcher._cache
    usual_load = disk_cache.load_overload

    def load(*arguments: Any, **named: Any) -> object:
        try:
            signature, context = arguments
            rtsys.initialize(context)
            return disk_cache._load_overload(signature, context, **named)
        except Exception:
            return usual_load(*arguments, **named)

    disk_cache.load_overload = load
