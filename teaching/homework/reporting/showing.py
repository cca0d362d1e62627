"""A student's cells and files, made ready for a page."""

import io
import re
from base64 import b64encode
from contextlib import suppress
from typing import Any

from PIL import Image, ImageOps

from coursework._support.decoding import decode

from ..collecting.inbox import PICTURE, Cell, Submission

Shown = dict[str, Any]  # a cell or a file, as the macro `show` in page.html takes it

WIDEST = 1600  # pixels, for a photograph
MOST_FILES = 12  # from one student, on the marking page
MOST_TEXT = 20_000  # characters from one of them
# A picture written into text as a data: address, perhaps over several lines
_PASTED = re.compile(rf"data:{PICTURE};base64,[\w+/=]+(?:\n[\w+/=]{{20,}})*", re.ASCII)


def show_cell(cell: Cell, ran: dict[str, Any]) -> Shown:
    """Join a cell to what it showed when it `ran`, and to what only its saved copy shows."""
    figures_lost = ran.get("errors") or len(cell.saved_figures) > len(
        ran.get("figures", [])
    )
    return ran | {
        "cell": cell,
        "is_code": cell.is_code,
        "source": _PASTED.sub("data:pasted", cell.source),
        "pictures": [*cell.pictures, *_PASTED.findall(cell.source)],
        "saved_figures": cell.saved_figures if figures_lost else (),
        "saved_prose": cell.saved_prose,
    }


def _picture(file: Submission) -> str:
    """A picture as a data: address, upright and not too large; or "" for any other file."""
    if file.path[-1].lower().endswith(".svg"):
        return f"data:image/svg+xml;base64,{b64encode(file.data).decode()}"
    with suppress(Exception):  # Pillow has many ways to say that this is no picture
        kinds = ["PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF"]
        image = ImageOps.exif_transpose(Image.open(io.BytesIO(file.data), formats=kinds))
        image.thumbnail((WIDEST, WIDEST))
        image = image.convert("RGBA")
        paper = Image.new("RGB", image.size, "white")  # to show through transparent parts
        paper.paste(image, mask=image)
        stream = io.BytesIO()
        paper.save(stream, "JPEG", quality=85)
        return f"data:image/jpeg;base64,{b64encode(stream.getvalue()).decode()}"
    return ""


def _text(file: Submission) -> str:
    """The start of a text or a web page; or "" for any other file."""
    try:
        text = "" if file.data.startswith(b"%PDF") else decode(file.data)
    except ValueError:
        return ""
    if file.path[-1].lower().endswith((".html", ".htm")):  # as from a platform's text box
        from bs4 import BeautifulSoup

        text = re.sub(r"\n\s*\n\s*", "\n\n", BeautifulSoup(text, "html.parser").get_text())
    if len(text) > MOST_TEXT:
        return text[:MOST_TEXT].strip() + "\n[cut short]"
    return text.strip()


def is_prose(file: Submission) -> bool:
    """Might this file hold a written answer or a figure? Code and data are unlikely to."""
    return not file.path[-1].lower().endswith((".py", ".csv", ".json", ".npy", ".npz"))


def _contents(file: Submission) -> Shown:
    """A picture; or else the file to download, with its cells or its text."""
    picture = _picture(file)
    if picture:
        return {"pictures": [picture]}
    is_notebook = bool(file.cells)
    return {
        "data": b64encode(file.data).decode(),
        "cells": [show_cell(cell, {}) for cell in file.cells if cell.source],
        "text": "" if is_notebook else _text(file),
        "pictures": [] if is_notebook else _PASTED.findall(file.data.decode("latin-1")),
    }


def show_files(files: list[Submission]) -> list[Shown]:
    """Show the first `MOST_FILES`, with code and data last, and only name the rest."""
    shown: list[Shown] = []
    for file in sorted(files, key=lambda file: not is_prose(file)):
        name = "/".join(file.own_path)
        while any(other["file"] == name for other in shown):
            name = f"later {name}"
        about: Shown = {"file": name, "is_prose": is_prose(file)}
        if len(shown) < MOST_FILES:
            about |= _contents(file)
        shown.append(about)
    return shown
