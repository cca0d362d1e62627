"""A wrong sign in a model must fail a notebook, not only a unit test."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("module", "right", "wrong", "number"),
    [
        ("reference", "N * (1 - N) - self.Y\n", "N * (1 - N) + self.Y\n", "02"),
        ("reference", "self.K * P * (N - 1)", "self.K * P * (N + 1)", "04"),
        ("models", "(1 - N / self.K)", "(1 + N / self.K)", "04"),
        ("models", "self.a - self.b * P", "self.a + self.b * P", "05"),
        ("models", "- self.cull * G", "+ self.cull * G", "07"),
        ("maps", "- self.crowding * H", "+ self.crowding * H", "09"),
        ("models", "infections - recoveries", "infections + recoveries", "10"),
        ("models", "(IG + IR)\n        new", "(IG - IR)\n        new", "11"),
    ],
)
def test_wrong_sign_fails_a_lesson(tmp_path, module, right, wrong, number):
    for folder in ("coursework", "teaching", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(next(ROOT.glob(f"notebooks/{number}_*.ipynb")), tmp_path)
    path = tmp_path / "coursework" / f"{module}.py"
    source = path.read_text(encoding="utf-8")
    assert source.count(right) == 1
    path.write_text(source.replace(right, wrong), encoding="utf-8")

    result = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-xq"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert "Cell outputs differ" in result.stdout, result.stdout
    assert "1 failed" in result.stdout and " passed" in result.stdout
