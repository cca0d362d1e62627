"""Open JupyterLab for a student."""

import importlib.util
import os
import sys
from pathlib import Path

# Jupyter settings that hide nbgrader's menu and buttons, which are for instructors.
_SETTINGS = Path(__file__).resolve().parent / "lab_settings"


def open_lab(folder: Path, options: list[str]) -> None:
    """Serve `folder`, starting at the first lesson. The caller's options take precedence."""
    if importlib.util.find_spec("jupyterlab") is None:
        raise FileNotFoundError(
            f"The lessons are in {folder}, but JupyterLab is not installed. Open them "
            "in the notebook program that you have, or run: pip install jupyterlab"
        )
    paths = [str(_SETTINGS)]
    if os.environ.get("JUPYTER_CONFIG_PATH"):
        paths.append(os.environ["JUPYTER_CONFIG_PATH"])
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(paths)
    from jupyterlab.labapp import LabApp

    given = " ".join(options)
    if "default_url" not in given:
        options = ["--LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb", *options]
    if "root_dir" not in given and "notebook-dir" not in given:
        options = ["--ServerApp.root_dir=.", *options]
    sys.stdout.flush()
    os.chdir(folder)
    LabApp.launch_instance(options)
