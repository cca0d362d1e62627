"""A student's cells and files, made ready for a page."""

import io
import re
from base64 import b64encode
from contextlib import suppress
from typing import Any

from PIL import Image, ImageOps

from coursework._support.decoding import decode

from ..collecting.inbox import PICTURE, Cell, Submission

Shown = dict[str, Any]

WIDEST = 1600  # pixels, for a photograph
MOST_FILES = 12  # from one student, on the marking page
MOST_TEXT = 20_000  # characters from one of them
_PASTED = re.compile(rf"data:{PICTURE};base64,[\w+/=]+(?:\n[\w+/=]{{20,}})*", re.ASCII)


def show_cell(cell: Cell, ran: dict[str, Any]) -> Shown:
    """Join a cell to what it showed when it `ran`, and to what only its saved copy shows."""
    lost = ran.get("errors") or len(cell.saved_figures) > len(ran.get("figures", []))
    return ran | {
        "cell": cell,
        "is_code": cell.is_code,
        "source": _PASTED.sub("data:pasted", cell.source),
        "pictures": [*cell.pictures, *_PASTED.findall(cell.source)],
        "saved_figures": cell.saved_figures if lost else (),
        "saved_prose": cell.saved_prose,
    }


def _picture(file: Submission) -> str:
    if file.path[-1].lower().endswith(".svg"):
        return f"data:image/svg+xml;base64,{b64encode(file.data).decode()}"
    with suppress(Exception):  # Pillow has many ways to say that this is no picture
        kinds = ["PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF"]
        image = ImageOps.exif_transpose(Image.open(io.BytesIO(file.data), formats=kinds))
        image.thumbnail((WIDEST, WIDEST))
        paper, stream = Image.new("RGB", image.size, "white"), io.BytesIO()
        paper.paste(clear := image.convert("RGBA"), mask=clear)
        paper.save(stream, "JPEG", quality=85)
        return f"data:image/jpeg;base64,{b64encode(stream.getvalue()).decode()}"
    return ""


def _text(file: Submission) -> str:
    try:
        text = "" if file.data.startswith(b"%PDF") else decode(file.data)
    except ValueError:
        return ""
    if file.path[-1].lower().endswith((".html", ".htm")):  # as from a platform's text box
        from bs4 import BeautifulSoup

        text = re.sub(r"\n\s*\n\s*", "\n\n", BeautifulSoup(text, "html.parser").get_text())
    return text[:MOST_TEXT].strip() + "\n[cut short]" * (len(text) > MOST_TEXT)


def is_prose(file: Submission) -> bool:
    """Might this file hold a written answer or a figure? Code and data are unlikely to."""
    return not file.path[-1].lower().endswith((".py", ".csv", ".json", ".npy", ".npz"))


def show_files(files: list[Submission]) -> list[Shown]:
    """Show what can be shown of each file, and offer all but pictures for download."""
    shown: list[Shown] = []
    for count, file in enumerate(sorted(files, key=lambda file: not is_prose(file))):
        name = "/".join(file.own_path)
        while name in (other["file"] for other in shown):
            name = f"later {name}"
        about: Shown = {"file": name, "is_prose": is_prose(file)}
        if count < MOST_FILES and (picture := _picture(file)):
            about["pictures"] = [picture]
        elif count < MOST_FILES:
            about["data"] = b64encode(file.data).decode()
            about["cells"] = [show_cell(cell, {}) for cell in file.cells if cell.source]
            about["text"] = "" if file.cells else _text(file)
            about["pictures"] = _PASTED.findall(
                "" if file.cells else file.data.decode("latin-1")
            )
        shown.append(about)
    return shown
