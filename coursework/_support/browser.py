"""In a browser, fetch each part of the course, and each library, only when it is used.

SciPy is a third of the download, and the first lessons do without it. Nothing here runs
anywhere but in Pyodide.
"""

import ast
import ctypes
import hashlib
import importlib
import io
import site
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import old_paths

_LARGE = ("scipy", "pandas")
_LIBRARIES = "/usr/lib"


class _Fetcher:
    """An import hook that downloads SciPy or pandas at the moment that it is imported.

    Pyodide itself fetches only what a cell imports, and not what a module does. This is the
    last of the hooks, so it is asked only for what is not yet installed.
    """

    def __init__(self) -> None:
        self.pyodide = importlib.import_module("pyodide_js")
        self.packages = self.pyodide._api.lockfile_packages.to_py()
        for name in _LARGE:  # Pyodide would compile every part of it, used or not
            self.pyodide._api._import_name_to_package_name.delete(name)

    def fetch(self, name: str) -> None:
        """Install one of Pyodide's packages, after those that it depends on."""
        if hasattr(self.pyodide.loadedPackages, name):
            return
        package = self.packages[name]
        for needed in package["depends"]:
            self.fetch(needed.lower().replace("_", "-"))
        data = self._download(package["file_name"])
        if hashlib.sha256(data).hexdigest() != package["sha256"]:
            raise ImportError(
                f"{name} could not be fetched. Check your connection, and run this again."
            )
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if package["install_dir"] == "dynlib":  # a shared library, such as OpenBLAS
                archive.extractall(_LIBRARIES)
                for library in archive.namelist():
                    self._load_shared(library)
            else:
                archive.extractall(site.getsitepackages()[0])
        setattr(self.pyodide.loadedPackages, name, "default channel")  # as Pyodide would

    def _download(self, file_name: str) -> bytes:
        """Return a file from Pyodide's host, or no bytes if it cannot be had."""
        request = importlib.import_module("js").XMLHttpRequest.new()
        in_background = False  # an import cannot go on without it
        request.open("GET", self.pyodide._api.config.indexURL + file_name, in_background)
        request.responseType = "arraybuffer"
        try:
            request.send()
            return request.response.to_bytes()
        except Exception:  # whatever JavaScript raised
            return b""

    def _load_shared(self, library: str) -> None:
        """Load a library, and list it under the bare name by which SciPy will ask for it."""
        path = f"{_LIBRARIES}/{library}"
        ctypes.CDLL(path, ctypes.RTLD_GLOBAL)
        loaded = self.pyodide._module.LDSO.loadedLibsByName
        setattr(loaded, library, getattr(loaded, path))

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name not in _LARGE:
            return None
        self.fetch(name)
        importlib.invalidate_caches()
        return importlib.machinery.PathFinder.find_spec(name)


def _public_names(init: str) -> dict[str, str]:
    """Read the `from .module import name` lines of a file, and give each name's module."""
    homes = {}
    for node in ast.walk(ast.parse(Path(init).read_bytes())):
        if not (isinstance(node, ast.ImportFrom) and node.level and node.module):
            continue
        if not node.module.startswith("_"):
            for alias in node.names:
                homes[alias.name] = node.module
    return homes


def on_demand(init: str) -> tuple[list[str], Callable[[str], Any]]:
    """Put off the imports in the file `init`, and start fetching libraries at first use.

    Returns the package's `__all__`, and a `__getattr__` that imports a name when asked for it.
    """
    homes = _public_names(init)
    modules = {home.partition(".")[0] for home in homes.values()}

    def attribute(name: str) -> Any:
        if name in homes:
            return getattr(importlib.import_module(f"coursework.{homes[name]}"), name)
        if name in modules:
            return importlib.import_module(f"coursework.{name}")
        return old_paths.old_attribute(name)

    sys.meta_path.append(_Fetcher())
    importlib.import_module("tqdm").tqdm.monitor_interval = 0  # it would need a thread
    return list(homes), attribute
