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
MOST_PROMPTS = 50  # calls of input() that are answered, so that a loop round one ends
_DPI = 90
_MOST_PIXELS = 900  # along a figure's longer side
_SKIPPED_MAGICS = ("matplotlib", "pip", "conda", "mamba", "uv", "debug", "pdb")
_REAL_SAVEFIG = Figure.savefig


def _as_png(figure: Figure) -> str:
    """Return a picture of the figure, in base 64."""
    png = io.BytesIO()
    dpi = min(_DPI, _MOST_PIXELS / max(figure.get_size_inches()))
    _REAL_SAVEFIG(figure, png, dpi=dpi)
    return base64.b64encode(png.getvalue()).decode()


class Transcript(io.TextIOBase):
    """Stands in for the screen."""

    encoding = "utf-8"

    def __init__(self, draws: bool) -> None:
        self.draws = draws  # whether figures are kept
        self.text = ""
        self.figures: list[str] = []  # PNGs, in base 64
        self.saved: list[Figure] = []  # by the notebook, with `savefig`

    def write(self, text: str) -> int:
        # One character over the limit is kept, so that `take` can tell that there was more.
        if len(self.text) <= MOST_TEXT:
            self.text += text[: MOST_TEXT + 1]
        return len(text)

    def show(self, *_: Any, **__: Any) -> None:
        """Take the open figures, as `plt.show` would, and any that were saved and closed."""
        try:
            if self.draws:
                still_open = [plt.figure(number) for number in plt.get_fignums()]
                each_once = list(dict.fromkeys(self.saved + still_open))
                room = MOST_FIGURES - len(self.figures)
                for figure in each_once[:room]:
                    self.figures.append(_as_png(figure))
        finally:
            self.saved.clear()
            plt.close("all")

    def take(self) -> dict[str, Any]:
        """Hand over what has been shown since last time."""
        text = self.text
        if len(text) > MOST_TEXT:
            text = text[:MOST_TEXT] + "\n[cut short]"
        shown = {"text": text, "figures": self.figures}
        self.text = ""
        self.figures = []
        return shown


def _skip(*_: Any, **__: Any) -> None:
    """Do nothing, in place of something that needs a person or changes the machine."""


def _capture_text(transcript: Transcript) -> None:
    """Send what Python prints to the transcript, and cut the process off from the terminal."""
    with open(os.devnull, "r+b") as nowhere:
        for stream in (0, 1, 2):  # standard input, output and error
            os.dup2(nowhere.fileno(), stream)
    sys.stdout = sys.stderr = transcript


def _capture_figures(transcript: Transcript) -> None:
    """Send the figures that are shown or saved to the transcript."""

    def save(figure: Figure, *arguments: Any, **options: Any) -> None:
        if len(transcript.saved) < MOST_FIGURES:
            transcript.saved.append(figure)
        _REAL_SAVEFIG(figure, *arguments, **options)

    Figure.savefig = save  # type: ignore[method-assign, assignment]
    plt.switch_backend("agg")
    plt.show = transcript.show


def _skip_commands(shell: Any) -> None:
    """Make shell commands, installers and the debugger's magics do nothing."""
    shell.system = _skip  # !cmd
    shell.getoutput = lambda *_, **__: SList()  # x = !cmd, and %sx
    # %%bash and its kin
    ScriptMagics.shebang = _skip  # type: ignore[method-assign, unused-ignore]
    shell.register_magic_function(_skip, "cell", "script")
    for magic in _SKIPPED_MAGICS:
        shell.register_magic_function(_skip, "line", magic)


def _never_wait_for_keys() -> None:
    """Answer each prompt with an empty line, and pass over `breakpoint()`."""
    prompts = itertools.count()

    def press_enter(prompt: object = "") -> str:
        if next(prompts) >= MOST_PROMPTS:
            raise EOFError("nobody is here to answer input()")
        return ""

    builtins.input = press_enter
    getpass.getpass = press_enter  # type: ignore[assignment]
    sys.breakpointhook = _skip


def unattended_shell(transcript: Transcript) -> Any:
    """Take over this process's screen and keyboard, and return a shell."""
    _capture_text(transcript)
    config = Config({"HistoryManager": {"enabled": False}})
    shell = InteractiveShell.instance(config=config, ipython_dir=os.getcwd())
    builtins.get_ipython = shell.get_ipython  # type: ignore[attr-defined]
    _skip_commands(shell)
    _never_wait_for_keys()
    tqdm.set_lock(threading.RLock())  # its own would be leaked when this process is killed
    os.environ[STILL] = "1"  # a figure with sliders is drawn once, without them
    warnings.resetwarnings()
    warnings.simplefilter("ignore", DeprecationWarning)
    _capture_figures(transcript)
    return shell
