"""Settings for every test, notebooks included."""

import os

# Importing Matplotlib here also builds its font cache before a notebook can report that.
from coursework.display.sliders import STILL

os.environ[STILL] = "1"
