"""Set the course up in .venv, then open your own copy of it, in my-work.

python start.py [JupyterLab options]     open the first lesson
python start.py restore LESSON           fetch a lesson afresh, keeping your version
python start.py carry-over               move work from notebooks into my-work
python start.py edit                     for authors: open the originals
python start.py test [pytest options]    run the tests
"""

# Keep to syntax that old Pythons can read, so that they reach the version message.
import contextlib
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
STAMP = VENV / "course-installed.txt"
OLDEST, NEWEST = (3, 11), (3, 15)  # requirements.txt has wheels for these
LONGEST_PATH = 161  # of an installed file on Windows, counted from this folder
IDENTITY = "import sys, sysconfig; print(sys.version, sysconfig.get_platform())"

FINDER = '''\
"""Written by start.py: import this package from the folder that holds this environment."""
import importlib.util, pathlib, sys

source = pathlib.Path(sys.prefix).parent / __name__ / "__init__.py"
spec = importlib.util.spec_from_file_location(__name__, source)
sys.modules[__name__] = module = importlib.util.module_from_spec(spec)
spec.loader.exec_module(module)
'''


def run(*command: str) -> int:
    """Run a command in the course folder and return its exit status."""
    process = subprocess.Popen(command, cwd=ROOT)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            pass  # The command gets Ctrl-C too, and JupyterLab asks before it stops.


def identity(python: str) -> bytes:
    """Say which Python this is. One that does not start says nothing."""
    try:
        return subprocess.run([python, "-I", "-c", IDENTITY], capture_output=True).stdout
    except OSError:
        return b""


def path_limit() -> float:
    """Return the most characters that a path may have."""
    if sys.platform == "win32":
        import winreg

        place = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        with contextlib.suppress(OSError):
            key = winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place)
            if winreg.QueryValueEx(key, "LongPathsEnabled")[0]:
                return float("inf")
        return 259
    return float("inf")


def check_folder() -> None:
    """Stop now, if the install is bound to fail because of where the course is."""
    room = path_limit() - LONGEST_PATH - 1
    if len(str(ROOT)) > room:
        sys.exit(
            "This folder's path is too long for Windows to install into: it has {} "
            "characters, and there is room for {}. Move the course somewhere shorter, such "
            "as C:\\course, then run this command again.".format(len(str(ROOT)), room)
        )
    if os.pathsep in str(ROOT):
        sys.exit(
            "Python cannot install into a folder with '{}' in its path. Rename that "
            "folder, then run this command again.".format(os.pathsep)
        )


def moved() -> bool:
    """Say whether .venv was made somewhere else. Its programs would still point there."""
    try:
        settings = (VENV / "pyvenv.cfg").read_text("utf-8", "surrogateescape")
    except OSError:
        return False
    made_by = re.search(r"^command = .*", settings, re.MULTILINE)
    return made_by is not None and not made_by[0].endswith(" " + str(VENV))


def link_module() -> None:
    """Replace the .pth file by which pip points .venv at the course's two packages.

    Before 3.13, Python on Windows misreads an accent in that file, and may not start.
    Newer releases skip the file if it is marked as hidden, as iCloud may mark it.
    """
    for packages in [*VENV.glob("Lib/site-packages"), *VENV.glob("lib/*/site-packages")]:
        for pointer in packages.glob("*population_dynamics_course*.pth"):
            for name in ("coursework", "teaching"):
                (packages / name).mkdir(exist_ok=True)
                (packages / name / "__init__.py").write_text(FINDER, "ascii")
            pointer.unlink()


def why_pip_failed(log: str) -> str:
    """Name the cause, where pip's log shows it."""
    if re.search(r"Errno 28|WinError 112|Errno 122", log):
        return "The disk is full. The course needs about 1 GB. Make room"
    if re.search(r"Could not fetch URL .*(connection error|ssl)|Connection\w*Error", log):
        return "The package index could not be reached. Check your connection and proxy"
    if "No matching distribution" in log and ".whl" not in log:
        return "pip's source of packages is empty. Look at what `pip config list` shows"
    if re.search(r"No matching distribution|ResolutionImpossible", log):
        return (
            "A package is not on offer for this Python ({}, {}). The course needs a 64-bit "
            "Python from {}.{} to {}.{}, in its standard build: install another of those, "
            "and use it from now on".format(
                sys.version.split()[0], sysconfig.get_platform(), *(OLDEST + NEWEST)
            )
        )
    return "The reason is above. Put that right"


def install() -> None:
    print("Installing the course. This takes a few minutes, once.", flush=True)
    log = VENV / "pip.log"
    log.write_bytes(b"")
    # Wheels only: building SciPy from source needs compilers, and fails obscurely.
    options = ["--quiet", "--only-binary=:all:", "--log", str(log)]
    if run(PYTHON, "-m", "pip", "install", *options, "-r", "requirements.txt"):
        cause = why_pip_failed(log.read_text("utf-8", "replace"))
        sys.exit("The install failed. " + cause + ". Then run this command again.")
    log.unlink()
    link_module()


def set_up() -> None:
    """Install, unless these requirements are already installed for this folder."""
    recipe = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    wanted = hashlib.sha256(b"".join(recipe)).hexdigest()
    link_module()
    theirs = identity(PYTHON)
    if moved():
        print("This folder has been moved or copied, so it needs installing again.")
    elif theirs and STAMP.exists() and STAMP.read_text() == wanted:
        return
    check_folder()
    # Build on .venv only if an install has succeeded there, with this very Python.
    if moved() or not STAMP.exists() or theirs != identity(sys.executable):
        print("Making a private Python environment in .venv", flush=True)
        python = getattr(sys, "_base_executable", sys.executable)  # not .venv's own
        if run(python, "-m", "venv", "--clear", str(VENV)):
            sys.exit(
                "Could not make .venv; the reason is above. On Debian or Ubuntu, install "
                "the python3-venv package. Then run this command again."
            )
    install()
    STAMP.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST:
        sys.exit(
            "This course needs Python {}.{} or newer, and this is {}. Install one from "
            "python.org ({}.{} at the newest), then run this command with it.".format(
                OLDEST[0], OLDEST[1], sys.version.split()[0], *NEWEST
            )
        )
    task, rest = "".join(arguments[:1]), arguments[1:]
    if task in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    if task == "restore" and len(rest) != 1:
        sys.exit("Name one lesson, as in: python start.py restore 03")
    try:
        set_up()
        if task == "edit":  # so that no first start takes an author's edits for a student's
            (ROOT / "my-work" / "notebooks").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        sys.exit("Could not set the course up in this folder: " + str(error))
    if task == "test":  # each core has a worker, so more threads would only get in the way
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    commands = {
        "test": ["pytest", "-n", "auto", "--maxprocesses=4", *rest],
        "edit": ["jupyterlab", *rest],
        "restore": ["coursework", "restore", "my-work", *rest],
        "carry-over": ["coursework", "carry-over", *rest],
    }
    start = ["coursework", "start", "my-work", *arguments]
    return run(PYTHON, "-P", "-m", *commands.get(task, start))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
