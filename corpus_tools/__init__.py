"""Build Lithuanian speech corpora from long recordings and their scripts.

Only the names in ``__all__`` are public; the submodules may change in any release. They are
listed in ``__init__.pyi``, and imported on first use, so that a command starts without numba.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
