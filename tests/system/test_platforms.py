"""The course on other people's Pythons and package versions."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import pytest
from sampling import sample_or_all

ROOT = Path(__file__).resolve().parents[2]
PLATFORMS = [
    "x86_64-pc-windows-msvc",
    "aarch64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
]
TARGETS = list(itertools.product(range(11, 16), PLATFORMS))
TARGETS.remove((11, "aarch64-pc-windows-msvc"))  # PyYAML has no wheel for it
COLAB = (  # in August 2026
    "numpy==2.1.3 scipy==1.16.3 pandas==2.2.3 matplotlib==3.10.0 ipython==7.34.0 "
    "ipykernel==6.17.1 ipywidgets==7.7.1 charset-normalizer openpyxl tqdm"
)
TESTING = ["nbval", "pytest", "pytest-xdist", "hypothesis"]


def run(*command, cwd=ROOT):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-10_000:] + done.stderr
    return done.stdout


def uv(*arguments):
    return run(sys.executable, "-m", "uv", *arguments)


@pytest.fixture
def python(tmp_path):
    uv("venv", "--python", sys.executable, tmp_path / "env")
    return tmp_path / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


@pytest.mark.parametrize("targets", sample_or_all(TARGETS[::5], TARGETS))
def test_the_requirements_resolve_to_wheels(targets):
    for minor, platform in targets:
        target = ["--python-version", f"3.{minor}", "--python-platform", platform]
        found = uv("pip", "compile", "requirements.txt", "--only-binary=:all:", *target)
        assert "scipy==" in found, target


@pytest.mark.parametrize("numbers", sample_or_all(["00", "06", "10"], ["*"]))
def test_lessons_run_on_colabs_packages(python, tmp_path, numbers):
    uv("pip", "install", "--python", python, *COLAB.split(), *TESTING)
    uv("pip", "install", "--python", python, "--no-deps", "--no-cache", ROOT)
    run(python, "-m", "coursework", "start", "course", "--no-open", cwd=tmp_path)
    options = ["--nbval", "--nbval-current-env", "-n2", "--dist=loadscope"]
    lessons = [p for n in numbers for p in tmp_path.glob(f"course/notebooks/{n}_*.ipynb")]
    assert len(lessons) >= len(numbers)
    run(python, "-m", "pytest", *options, *lessons, cwd=tmp_path)


# A lesson, and the tests that lean most on other libraries.
SAMPLE = [
    "notebooks/10_epidemics.ipynb",
    "coursework",
    "tests/_support",
    "tests/display",
    "tests/grid/test_plots.py",
    "tests/reading/test_read_forms.py",
    "tests/homework/test_end_to_end.py",
]


@pytest.mark.parametrize("tests", sample_or_all(SAMPLE, []))  # naming none runs them all
def test_the_lowest_versions_that_we_allow_pass_the_tests(python, tests):
    lowest = ["--resolution=lowest-direct", "--only-binary=:all:", "--extra=instructor"]
    uv("pip", "install", "--python", python, *lowest, "-r", "pyproject.toml")
    uv("pip", "install", "--python", python, *TESTING, "-e", ".")
    run(python, "-m", "pytest", "-n2", *tests)
