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


class _Fetcher:
    """The last of the import hooks. Pyodide itself sees only the imports in a cell."""

    def __init__(self) -> None:
        self.pyodide = importlib.import_module("pyodide_js")
        self.packages = self.pyodide._api.lockfile_packages.to_py()
        for name in _LARGE:  # Pyodide would compile every part of it, used or not
            self.pyodide._api._import_name_to_package_name.delete(name)

    def fetch(self, name: str) -> None:
        if hasattr(self.pyodide.loadedPackages, name):
            return
        package = self.packages[name]
        for needed in package["depends"]:
            self.fetch(needed.lower().replace("_", "-"))
        request = importlib.import_module("js").XMLHttpRequest.new()
        request.open("GET", self.pyodide._api.config.indexURL + package["file_name"], False)
        request.responseType = "arraybuffer"
        try:
            request.send()
            data = request.response.to_bytes()
        except Exception:  # whatever JavaScript raised
            data = b""
        if hashlib.sha256(data).hexdigest() != package["sha256"]:
            raise ImportError(
                f"{name} could not be fetched. Check your connection, and run this again."
            )
        shared = package["install_dir"] == "dynlib"
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            archive.extractall("/usr/lib" if shared else site.getsitepackages()[0])
        # Python loads an extension when it is imported, but cannot then find OpenBLAS.
        loaded = self.pyodide._module.LDSO.loadedLibsByName
        for library in archive.namelist() * shared:
            ctypes.CDLL(path := f"/usr/lib/{library}", ctypes.RTLD_GLOBAL)
            setattr(loaded, library, getattr(loaded, path))
        setattr(self.pyodide.loadedPackages, name, "default channel")

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name not in _LARGE:
            return None
        self.fetch(name)
        importlib.invalidate_caches()
        return importlib.machinery.PathFinder.find_spec(name)


def on_demand(init: str) -> tuple[list[str], Callable[[str], Any]]:
    """Return the names that the file `init` would import, and a `__getattr__` for them."""
    homes = {
        alias.name: node.module
        for node in ast.walk(ast.parse(Path(init).read_bytes()))
        if isinstance(node, ast.ImportFrom) and node.module and node.module[0] != "_"
        for alias in node.names
    }
    modules = {home.partition(".")[0] for home in homes.values()}

    def attribute(name: str) -> Any:
        if name in homes:
            return getattr(importlib.import_module(f"coursework.{homes[name]}"), name)
        if name in modules:
            return importlib.import_module(f"coursework.{name}")
        return old_paths.old_attribute(name)

    sys.meta_path.append(_Fetcher())
    importlib.import_module("tqdm").tqdm.monitor_interval = 0  # it would need a thread
    return [*homes], attribute
