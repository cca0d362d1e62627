"""JupyterLite, with the lessons as its files and `coursework` ready to import."""

import hashlib
import io
import json
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from teaching._support.shipped import for_students

ROOT = Path(__file__).resolve().parents[2]
PYODIDE = "0.27.7"
RELEASE = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
RUNTIME = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
LOCK = "pyodide-lock.json"
# Pyodide's packages: those that the kernel starts with, and those fetched at first use.
AT_START = ["micropip", "ssl", "sqlite3", "jedi", "ipython", "matplotlib"]
LATER = ["pandas", "scipy"]
# Pure Python, packed from this environment so that ipywidgets matches its extension
LIBRARIES = ["comm", "ipywidgets", "tqdm", "charset-normalizer", "openpyxl", "et-xmlfile"]
KERNEL = "@jupyterlite/pyodide-kernel-extension"
WIDGETS = "@jupyter-widgets/jupyterlab-manager"
STORAGE = "Population dynamics"  # students' work is under this name: never change it
# The kernel runs this as it starts, while the student is still reading.
STARTUP = b"""\
__import__("logging").getLogger("matplotlib.font_manager").setLevel("ERROR")
__import__("coursework")
__import__("matplotlib.pyplot")
"""
OVERRIDES = {
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 1,
        "defaultViewers": {"markdown": "Markdown Preview"},
    },
    "@jupyterlab/mainmenu-extension:plugin": {
        "menus": [
            {
                "id": "jp-mainmenu-file",
                "items": [{"command": "docmanager:download", "rank": 6}],
            }
        ]
    },
    # This JupyterLab takes these two keys for itself, even from a slider.
    "@jupyterlab/shortcuts-extension:shortcuts": {
        "shortcuts": [
            {
                "command": f"notebook:move-cursor-heading-{action}",
                "keys": [key],
                "selector": ".jp-Notebook.jp-mod-commandMode:not(.jp-mod-readWrite) :focus",
                "disabled": True,
            }
            for key, action in [
                ("ArrowLeft", "above-or-collapse"),
                ("ArrowRight", "below-or-expand"),
            ]
        ]
    },
}


def _wheel(folder: Path, name: str, version: str, files: dict[str, bytes]) -> Path:
    """Pack files as a wheel, in a folder named for its contents so that no cache is stale."""
    stem = f"{name.replace('-', '_')}-{version}"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    files = {f"{stem}.dist-info/METADATA": about.encode()} | files
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for place, data in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(place), data, zipfile.ZIP_DEFLATED)
    folder /= hashlib.sha256(stream.getvalue()).hexdigest()[:10]
    folder.mkdir(parents=True)
    (path := folder / f"{stem}-py3-none-any.whl").write_bytes(stream.getvalue())
    return path


def _library(folder: Path, name: str) -> Path:
    found = distribution(name)
    files = {
        file.as_posix(): Path(file.locate()).read_bytes()
        for file in found.files or ()
        if file.parts[0] != ".."
        and "tests" not in file.parts
        and file.suffix not in (".pyc", ".so", ".pyd")
        and file.name not in ("RECORD", "INSTALLER", "REQUESTED", "direct_url.json")
    }
    return _wheel(folder, name, found.version, files)


def _course(folder: Path) -> Path:
    """Both packages and the data. No notebook goes in, and so no homework master."""
    modules = [*ROOT.glob("coursework/**/*.py"), *ROOT.glob("teaching/**/*.py")]
    for_instructors = set(ROOT.glob("teaching/homework/*/*.py"))
    files = {
        path.relative_to(ROOT).as_posix(): path.read_bytes()
        for path in modules
        if path not in for_instructors
    }
    files["coursework/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files |= {
        f"coursework/_{place.as_posix()}": source.read_bytes()
        for place, source in for_students().items()
        if place.parts[0] == "data"
    }
    return _wheel(folder, "coursework", "0", files | {"coursework_startup.py": STARTUP})


def needed(lock: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The entries of Pyodide's lock file that the course can ask for."""
    names, found = AT_START + LATER, {}
    for name in names:
        if (name := name.lower().replace("_", "-")) not in found:
            found[name] = lock["packages"][name]
            names += found[name]["depends"]
    return found


def local_pyodide(source: Path) -> dict[str, bytes]:
    """Read what is needed from an unpacked release, each package checked by its hash."""
    try:
        lock = json.loads((source / LOCK).read_bytes())
        if (version := lock["info"]["version"]) != PYODIDE:
            sys.exit(
                f"{source} holds Pyodide {version}, and the course is tested on {PYODIDE}."
            )
        lock["packages"] = needed(lock)
        files = {name: (source / name).read_bytes() for name in RUNTIME}
        for package in lock["packages"].values():
            data = files[package["file_name"]] = (
                source / package["file_name"]
            ).read_bytes()
            if hashlib.sha256(data).hexdigest() != package["sha256"]:
                sys.exit(f"{source / package['file_name']} is damaged. Download it again.")
    except (OSError, ValueError, KeyError) as error:
        sys.exit(
            f"{source} is not the whole of Pyodide's pyodide-{PYODIDE}.tar.bz2, unpacked: {error}"
        )
    return files | {LOCK: json.dumps(lock).encode()}


def _copy_lessons(folder: Path) -> None:
    for place, source in for_students().items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / place)


def _kernel_settings(wheels: list[Path], own_pyodide: bool, bare: bool) -> dict[str, Any]:
    """Say where the kernel finds Python, and what it loads. `wheels` are places in the site."""
    settings: dict[str, Any] = {"pyodideUrl": f"{RELEASE}pyodide.js"}
    if own_pyodide:
        settings["pyodideUrl"] = f"./pyodide-{PYODIDE}/pyodide.js"
        settings["disablePyPIFallback"] = True
    # These addresses are read by the kernel's worker, which is four folders down.
    addresses = [f"../../../../{path.as_posix()}" for path in wheels]
    if bare:
        settings["loadPyodideOptions"] = {"packages": addresses}
    else:
        startup = "/lib/python3.12/site-packages/coursework_startup.py"
        settings["loadPyodideOptions"] = {
            "packages": AT_START + addresses,
            "env": {"PYTHONSTARTUP": startup},
        }
    return settings


def _run_jupyterlite(
    out: Path, scratch: Path, kernel: dict[str, Any], extensions: list[str]
) -> None:
    """Write JupyterLite's three files of settings in `scratch`, and have it build `out`."""
    page = {
        "appName": "Population dynamics",
        "contentsStorageName": STORAGE,
        "exposeAppInBrowser": True,
        "litePluginSettings": {f"{KERNEL}:kernel": kernel},
    }
    installed = Path(sys.prefix, "share", "jupyter", "labextensions")
    options = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # or it would take nbgrader's extension too
        "federated_extensions": [str(installed / name) for name in extensions],
        "output_dir": str(out),
    }
    files = {
        "jupyter-lite.json": {
            "jupyter-lite-schema-version": 0,
            "jupyter-config-data": page,
        },
        "jupyter_lite_config.json": {"LiteBuildConfig": options},
        "overrides.json": OVERRIDES,
    }
    for name, content in files.items():
        (scratch / name).write_text(json.dumps(content))
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
    if done.returncode or STORAGE not in (out / "jupyter-lite.json").read_text("utf-8"):
        sys.exit(
            f"JupyterLite could not be built:\n{done.stdout[-2000:]}{done.stderr[-2000:]}"
        )


def _add_our_script(lab: Path) -> None:
    shutil.copy(Path(__file__).with_name("lab.js"), lab)
    front = lab / "index.html"
    script = '<script src="lab.js"></script>'
    html = front.read_text("utf-8").replace("</body>", f"{script}</body>")
    front.write_text(html, "utf-8")


def build(out: Path, scratch: Path, pyodide: dict[str, bytes], bare: bool = False) -> None:
    """Build into `out`. A `bare` one, for comparison, has nothing of the course's.

    `pyodide` holds the files of a Python to serve. With none, it comes from Pyodide's host.
    """
    (scratch / "files").mkdir(parents=True, exist_ok=True)
    if bare:
        extensions = [KERNEL]
        wheels = [_library(scratch / "wheels", "comm")]
    else:
        extensions = [KERNEL, WIDGETS]
        wheels = [_library(scratch / "wheels", name) for name in LIBRARIES]
        wheels.append(_course(scratch / "wheels"))
        _copy_lessons(scratch / "files")
    places = [path.relative_to(scratch) for path in wheels]
    kernel = _kernel_settings(places, bool(pyodide), bare)
    _run_jupyterlite(out, scratch, kernel, extensions)
    _add_our_script(out / "lab")
    shutil.copytree(scratch / "wheels", out / "wheels")
    for name, data in pyodide.items():
        (out / f"pyodide-{PYODIDE}").mkdir(exist_ok=True)
        (out / f"pyodide-{PYODIDE}" / name).write_bytes(data)
