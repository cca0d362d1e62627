"""start.py's decisions, with the commands that it would run recorded in their place."""

import importlib.util
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def load(folder):
    folder.mkdir(exist_ok=True)
    for name in ("start.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("start", folder / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def rehearse(folder):
    start = load(folder)
    start.ran, start.failing, start.log, start.python = [], None, "", b"3.11"
    made_by = start.VENV / "made-by"

    def run(*command):
        tool, *start.arguments = command[command.index("-m") + 1 :]
        start.ran.append(tool)
        if tool == "pip":
            (start.VENV / "pip.log").write_text(start.log)
        if tool == "venv" != start.failing:
            shutil.rmtree(start.VENV, ignore_errors=True)
            start.VENV.mkdir()
            made_by.write_bytes(start.python)
            (start.VENV / "pyvenv.cfg").write_text(
                f"command = {' '.join(command)}\n", "utf-8"
            )
        return int(tool == start.failing)

    def identity(python):
        if python == sys.executable:
            return start.python
        return made_by.read_bytes() if made_by.exists() else b""

    start.run, start.identity, start.path_limit = run, identity, lambda: 10_000
    return start


@pytest.fixture
def start(tmp_path):
    return rehearse(tmp_path / "Álvaro")


def test_second_start_installs_nothing_and_arguments_are_passed_on(start):
    assert start.main([]) == 0
    start.python = b"3.13"  # a working .venv is kept, whichever Python asks
    assert start.main(["--port=9000"]) == 0
    assert start.ran == ["venv", "pip", "coursework", "coursework"]
    assert start.arguments == ["start", "my-work", "--port=9000"]


def test_new_requirements_are_installed(start):
    start.main(["test"])
    (start.ROOT / "requirements.txt").write_text("numpy")
    start.main(["test"])
    assert start.ran == ["venv", "pip", "pytest", "pip", "pytest"]


def test_failing_tests_fail_the_command(start):
    start.failing = "pytest"
    assert start.main(["test"]) == 1


@pytest.mark.parametrize("tool", ["venv", "pip"])
@pytest.mark.parametrize("upgrading", [False, True])
def test_a_failed_set_up_can_be_retried_with_another_python(start, tool, upgrading):
    if upgrading:
        start.main([])
        (start.ROOT / "requirements.txt").write_text("numpy")
    start.failing, start.python = tool, b"3.99"
    with pytest.raises(SystemExit, match="run this command again"):
        start.main([])
    start.failing, start.python = None, b"3.12"
    assert start.main([]) == 0 and start.identity(start.PYTHON) == b"3.12"


NO_WHEEL = "ERROR: No matching distribution found for scipy"


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        (NO_WHEEL, "source of packages is empty"),
        (
            f"Skipping link: scipy-1-cp311.whl\n{NO_WHEEL}",
            "not on offer for this Python .* 3.11 to 3.15",
        ),
        (
            f"Could not fetch URL x: connection error: y - skipping\n{NO_WHEEL}",
            "connection",
        ),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("something else", "reason is above"),
    ],
)
def test_a_failed_install_names_its_cause(start, log, cause):
    start.failing, start.log = "pip", log
    with pytest.raises(SystemExit, match=cause):
        start.main([])


def test_old_python_is_told_so(start):
    start.OLDEST = (99, 0)
    with pytest.raises(SystemExit, match="needs Python 99.0 or newer"):
        start.main([])
    assert start.ran == []


def test_a_path_too_long_for_windows_is_refused_before_the_install(start):
    needed = len(str(start.ROOT / ("x" * start.LONGEST_PATH)))
    start.path_limit = lambda: needed - 1
    with pytest.raises(SystemExit, match="too long for Windows"):
        start.main([])
    assert start.ran == []
    start.path_limit = lambda: needed
    assert start.main([]) == 0


def test_a_moved_folder_is_installed_again(start, tmp_path, capsys):
    start.main([])
    again = rehearse(start.ROOT.rename(tmp_path / "elsewhere"))
    assert again.main([]) == again.main([]) == 0
    assert again.ran == ["venv", "pip", "coursework", "coursework"]
    assert "has been moved" in capsys.readouterr().out


def test_the_module_is_found_without_a_pth_file(tmp_path):
    start = load(tmp_path / "Álvaro")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", start.VENV], check=True)
    packages = sysconfig.get_path("purelib", "venv", {"base": str(start.VENV)})
    pointer = Path(packages, "_population_dynamics_course.pth")
    pointer.write_bytes(b"C:\\\x81lvaro")  # which Python cannot decode
    (start.ROOT / "coursework").mkdir()
    (start.ROOT / "coursework/__init__.py").write_text("forty = 40")
    (start.ROOT / "teaching").mkdir()
    (start.ROOT / "teaching/__init__.py").write_text("two = 2")
    (start.ROOT / "coursework/__main__.py").write_text(
        "from . import forty; from teaching import two; print(forty + two)"
    )
    start.link_module()
    done = subprocess.run([start.PYTHON, "-I", "-m", "coursework"], capture_output=True)
    assert done.stdout.strip() == b"42" and not pointer.exists()
