"""The course on other people's Pythons and package versions."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import pytest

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


@pytest.mark.parametrize(("minor", "platform"), TARGETS)
def test_the_requirements_resolve_to_wheels(minor, platform):
    target = ["--python-version", f"3.{minor}", "--python-platform", platform]
    assert "scipy==" in uv(
        "pip", "compile", "requirements.txt", "--only-binary=:all:", *target
    )


def test_every_lesson_runs_on_colabs_packages(python, tmp_path):
    uv("pip", "install", "--python", python, *COLAB.split(), *TESTING)
    uv("pip", "install", "--python", python, "--no-deps", "--no-cache", ROOT)
    run(python, "-m", "coursework", "start", "course", "--no-open", cwd=tmp_path)
    options = ["--nbval", "--nbval-current-env", "-n2", "--dist=loadscope"]
    run(python, "-m", "pytest", *options, "course", cwd=tmp_path)


def test_the_lowest_versions_that_we_allow_pass_the_tests(python):
    lowest = ["--resolution=lowest-direct", "--only-binary=:all:", "--extra=instructor"]
    uv("pip", "install", "--python", python, *lowest, "-r", "pyproject.toml")
    uv("pip", "install", "--python", python, *TESTING, "-e", ".")
    run(python, "-m", "pytest", "-n2")
