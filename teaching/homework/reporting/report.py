"""The gradebook, the feedback pages, and the page from which written answers are marked."""

import itertools
import json
import re
from base64 import b64encode
from hashlib import sha256
from pathlib import Path
from typing import Any

import jinja2
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from ..files import FORMAT
from ..setting.master import Master, Part
from ..setting.stripping import KERNEL
from ..tables import as_text, figure, table_bytes
from .marks import MarkSheet
from .prose import to_html
from .scripts import BY_HAND, Score, Script
from .showing import Shown

# The ! of ![name](attachment:...). Without it, Markdown makes a link and not a picture.
_EMBEDS_A_PASTED_PICTURE = re.compile(r"!(?=\[[^]]*\]\((attachment|data):)")

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("teaching.homework.reporting"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_PAGES.filters.update(mark=figure, markdown=to_html)


def _page(name: str, **content: Any) -> bytes:
    return _PAGES.get_template(name).render(content).encode(errors="replace")


def _gradebook_row(script: Script, keys: list[str]) -> list[str]:
    """One line of `gradebook`, in the order of its headings. `keys` name the graded parts.

    `figure` writes a mark, or "" for None. `as_text` stops a spreadsheet from taking a cell
    for a formula.
    """
    entry = script.entry
    marks = [
        script.total,
        script.out_of,
        script.subtotal(by_hand=False),
        script.subtotal(by_hand=True),
    ]
    marks += [script.scores[key].mark if script.scores else None for key in keys]
    cells = [
        entry.student.id if entry.student else "",
        entry.student.name if entry.student else "",
        script.status,
        *map(figure, marks),
        entry.submission.where if entry.submission else "",
        " ".join(entry.notes),
        script.handed_in,
        script.late,
    ]
    return [
        *map(as_text, cells),
        script.adjustment.text,  # already checked, and -4 is to stay a number
        as_text(script.adjustment.reason),
        str(script.left),  # how many answers are still to be marked or confirmed
    ]


def gradebook(master: Master, scripts: list[Script]) -> bytes:
    """grades.csv. A mark that is not known is left empty, never written as 0."""
    keys = [part.key for part in master.graded]
    headings = ["id", "name", "status", "total", "out_of", "automatic", "written", *keys]
    headings += ["file", "notes", "handed_in", "late", "adjustment", "reason", "to_mark"]
    rows = [_gradebook_row(script, keys) for script in scripts]
    return table_bytes([headings, *rows])


def _feedback(master: Master, script: Script) -> dict[str, Any]:
    """What a student is told: their own work, and of the master only its headings."""
    questions = []
    for title, group in itertools.groupby(master.parts, lambda part: part.question):
        parts = list(group)
        scores = [script.scores[part.key] for part in parts if part.key in script.scores]
        cells = script.shown(parts)
        if script.scores and (scores or cells):
            questions.append({"title": title, "scores": scores, "cells": cells})
    # For work marked by hand, the values are those of the model answers.
    values = {} if script.entry.status == BY_HAND else script.result.values
    return {"master": master, "script": script, "questions": questions, "values": values}


def feedback(master: Master, script: Script) -> bytes:
    """One student's page."""
    return _page("feedback.html", **_feedback(master, script))


def _notebook_cell(shown: Shown) -> Any:
    """Turn one of the student's cells back into a notebook's, with what it showed."""
    if not shown["is_code"]:
        text = _EMBEDS_A_PASTED_PICTURE.sub("", shown["source"])
        pictures = "".join(f"\n\n![picture]({address})" for address in shown["pictures"])
        return new_markdown_cell(text + pictures)
    outputs = []
    printed = "\n".join(filter(None, [shown.get("text"), *shown.get("errors", [])]))
    if printed:
        outputs.append(new_output("stream", text=printed))
    for png in shown.get("figures", []):
        outputs.append(new_output("display_data", {"image/png": png}))
    return new_code_cell(shown["source"], outputs=outputs)


def feedback_notebook(master: Master, script: Script) -> bytes:
    """The same as a notebook, for a platform that will give it a notebook's name."""
    content = _feedback(master, script)
    macros: Any = _PAGES.get_template("told.html").module
    cells = [new_markdown_cell(f"# {master.title}\n\n{macros.verdict(script)}")]
    for question in content["questions"]:
        marks = macros.marks(question["scores"], content["values"])
        cells.append(new_markdown_cell(f"## {question['title']}\n\n{marks}"))
        cells += [_notebook_cell(shown) for shown in question["cells"]]
    for number, cell in enumerate(cells):
        cell.id = str(number)  # in place of a random one, so that each run gives the same
    return json.dumps(new_notebook(cells=cells, metadata={"kernelspec": KERNEL})).encode()


def _is_for_the_marker(score: Score) -> bool:
    """The marker sees every answer but those that simply passed their test."""
    if score.part.by_hand or score.warning:
        return True
    full = score.part.points
    return score.automatic != full or score.mark != full


def _marking_question(master: Master, part: Part, scripts: list[Script]) -> dict[str, Any]:
    """One section of the marking page: what was asked, the guide, and the answers."""
    nearest_first = master.parts[: master.parts.index(part)][::-1]
    prompt = next((p.source for p in nearest_first if p.role == "text"), "")
    guide = part
    if not part.by_hand:  # the guide to a test is the solution that it tests
        guide = next((p for p in nearest_first if p.role == "answer"), part)
    answers = []
    for script in scripts:
        score = script.scores.get(part.key)
        if score and _is_for_the_marker(score):
            answers.append((script, score, script.to_mark(master, part)))
    return {"part": part, "prompt": prompt, "guide": guide, "answers": answers}


def marking_page(
    master: Master,
    scripts: list[Script],
    sheet: MarkSheet | None = None,
    release: str = "",
    taken: dict[str, int] | None = None,
) -> bytes:
    """Make the page on which a person marks answers, and adjusts students' totals.

    It has a section, with the marking guide, for each question that has answers to look at.
    The marker saves what they type to a file, which the next `grade` takes into marks.csv.

    `sheet` is marks.csv as it stands, so that the page shows the marks already given.
    `release` is a fingerprint of this set as it was released to this class, so that marks
    saved for another class are not taken for these. `taken` tells the page which of its
    marks have reached marks.csv: the key names a marker and an answer, and the value is the
    time at which the last mark taken was typed.
    """
    scripts = [script for script in scripts if script.entry.student]
    written_first = sorted(master.graded, key=lambda part: not part.by_hand)
    questions = [_marking_question(master, part, scripts) for part in written_first]
    code = (Path(__file__).with_name("templates") / "marking.js").read_text("utf-8")
    return _page(
        "marking.html",
        master=master,
        scripts=scripts,
        questions=[question for question in questions if question["answers"]],
        sheet=sheet or MarkSheet(master.path / "none", master),  # no such file: it is empty
        # For marking.js to read.
        about={
            "set": master.name,
            "release": release,
            "taken": taken or {},
            "format": FORMAT,  # the version of the file that the page saves
        },
        code=code,
        # The page's security policy lets only the script with this hash run.
        code_hash=b64encode(sha256(code.encode()).digest()).decode(),
    )
