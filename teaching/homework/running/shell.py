"""An IPython shell with nobody at the keyboard, which keeps a little of what is printed."""

import base64
import builtins
import getpass
import io
import itertools
import os
import sys
import threading
import warnings
from typing import Any

import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magics.script import ScriptMagics
from IPython.utils.text import SList
from matplotlib.figure import Figure
from tqdm import tqdm
from traitlets.config import Config

from coursework.display.sliders import STILL

MOST_TEXT = 4000  # characters from one cell
MOST_FIGURES = 4  # from one cell
MOST_PROMPTS = 50
_SAVE = Figure.savefig


class Transcript(io.TextIOBase):
    """Stands in for the screen."""

    encoding = "utf-8"

    def __init__(self, draws: bool) -> None:
        self.draws, self.text = draws, ""
        self.figures: list[str] = []
        self.saved: list[Figure] = []

    def write(self, text: str) -> int:
        if len(self.text) <= MOST_TEXT:
            self.text += text[: MOST_TEXT + 1]
        return len(text)

    def show(self, *_: Any, **__: Any) -> None:
        """Take the open figures, as `plt.show` would, and any that were saved and closed."""
        try:
            figures = (
                [*self.saved, *map(plt.figure, plt.get_fignums())] if self.draws else []
            )
            for figure in [*dict.fromkeys(figures)][: MOST_FIGURES - len(self.figures)]:
                png = io.BytesIO()
                _SAVE(figure, png, dpi=min(90, 900 / max(figure.get_size_inches())))
                self.figures.append(base64.b64encode(png.getvalue()).decode())
        finally:
            self.saved.clear()
            plt.close("all")

    def take(self) -> dict[str, Any]:
        """Hand over what has been shown since last time."""
        text = self.text[:MOST_TEXT] + ("\n[cut short]" if self.text[MOST_TEXT:] else "")
        shown = {"text": text, "figures": self.figures}
        self.text, self.figures = "", []
        return shown


def _skip(*_: Any, **__: Any) -> None:
    """Do nothing, in place of something that needs a person or changes the machine."""


def unattended_shell(transcript: Transcript) -> Any:
    """Take over this process's screen and keyboard, and return a shell."""
    with open(os.devnull, "r+b") as nowhere:
        for stream in (0, 1, 2):
            os.dup2(nowhere.fileno(), stream)
    sys.stdout = sys.stderr = transcript
    prompts = itertools.count()

    def press_enter(prompt: object = "") -> str:
        if next(prompts) >= MOST_PROMPTS:
            raise EOFError("nobody is here to answer input()")
        return ""

    def save(figure: Figure, *arguments: Any, **options: Any) -> None:
        transcript.saved += [figure][: MOST_FIGURES - len(transcript.saved)]
        _SAVE(figure, *arguments, **options)

    config = Config({"HistoryManager": {"enabled": False}})
    shell: Any = InteractiveShell.instance(config=config, ipython_dir=os.getcwd())
    # Every shell command goes through one of these: !cmd; x = !cmd and %sx; %%bash.
    shell.system, shell.getoutput = _skip, lambda *_, **__: SList()
    ScriptMagics.shebang = _skip  # type: ignore[method-assign, unused-ignore]
    shell.register_magic_function(_skip, "cell", "script")
    for magic in ("matplotlib", "pip", "conda", "mamba", "uv", "debug", "pdb"):
        shell.register_magic_function(_skip, "line", magic)
    for owner, name, stand_in in [
        (builtins, "input", press_enter),
        (builtins, "get_ipython", shell.get_ipython),
        (Figure, "savefig", save),
        (getpass, "getpass", press_enter),
        (sys, "breakpointhook", _skip),
    ]:
        setattr(owner, name, stand_in)
    tqdm.set_lock(threading.RLock())  # its own would be leaked when this process is killed
    os.environ[STILL] = "1"
    warnings.resetwarnings()
    warnings.simplefilter("ignore", DeprecationWarning)
    plt.switch_backend("agg")
    plt.show = transcript.show
    return shell
