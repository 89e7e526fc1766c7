"""OpenCascade runs in worker processes. Here, a worker is Python with only the native module."""

import os
import sys

from . import _native

# It imports nothing from the current folder, and neither the user's program nor numpy.
SERVE = """
import sys
sys.path[:] = filter(None, sys.path)
from importlib.machinery import ExtensionFileLoader, ModuleSpec
loader = ExtensionFileLoader("corbel._native", sys.argv[1])
module = loader.create_module(ModuleSpec(loader.name, loader, origin=loader.path))
loader.exec_module(module)
module.serve()
"""


def use_this_interpreter() -> None:
    """Have workers started by the running interpreter, if there is one to start.

    In a frozen program, or one that embeds Python, ``sys.executable`` may be that program. It must
    not be started again, so OpenCascade then runs in this process.
    """
    name = os.path.basename(sys.executable or "").lower()
    if name.startswith(("python", "pypy")) and not getattr(sys, "frozen", False):
        library = os.path.abspath(_native.__file__)
        _native.use_interpreter(sys.executable, ["-S", "-c", SERVE, library], library)
