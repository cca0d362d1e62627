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
from ..setting.master import Master
from ..setting.stripping import KERNEL
from ..tables import as_text, figure, table_bytes
from .marks import MarkSheet
from .prose import to_html
from .scripts import BY_HAND, Script

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("teaching.homework.reporting"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)


_PAGES.filters.update(mark=figure, markdown=to_html)


def _page(name: str, **content: Any) -> bytes:
    return _PAGES.get_template(name).render(content).encode(errors="replace")


def gradebook(master: Master, scripts: list[Script]) -> bytes:
    """grades.csv. A mark that is not known is left empty, never written as 0."""
    keys = [part.key for part in master.graded]
    rows = [["id", "name", "status", "total", "out_of", "automatic", "written", *keys]]
    rows[0] += ["file", "notes", "handed_in", "late", "adjustment", "reason", "to_mark"]
    for script in scripts:
        entry, student = script.entry, script.entry.student
        marks = [script.total, script.out_of, script.subtotal(False), script.subtotal(True)]
        marks += [script.scores[key].mark if script.scores else None for key in keys]
        who = (student.id, student.name) if student else ("", "")
        file = entry.submission.where if entry.submission else ""
        row = [*who, script.status, *map(figure, marks), file, " ".join(entry.notes)]
        row = [*map(as_text, [*row, script.handed_in, script.late])]
        row += [script.adjustment.text, as_text(script.adjustment.reason)]
        rows.append([*row, str(script.left)])
    return table_bytes(rows)


def _feedback(master: Master, script: Script) -> dict[str, Any]:
    """What a student is told: their own work, and of the master only its headings."""
    questions = []
    for title, group in itertools.groupby(master.parts, lambda part: part.question):
        parts = list(group)
        scores = [script.scores[part.key] for part in parts if part.key in script.scores]
        if script.scores and (scores or script.shown(parts)):
            questions.append(
                {"title": title, "scores": scores, "cells": script.shown(parts)}
            )
    values = {} if script.entry.status == BY_HAND else script.result.values
    return {"master": master, "script": script, "questions": questions, "values": values}


def feedback(master: Master, script: Script) -> bytes:
    """One student's page."""
    return _page("feedback.html", **_feedback(master, script))


def feedback_notebook(master: Master, script: Script) -> bytes:
    """The same as a notebook, for a platform that will give it a notebook's name."""
    told = _feedback(master, script)
    macros: Any = _PAGES.get_template("told.html").module
    cells = [new_markdown_cell(f"# {master.title}\n\n{macros.verdict(script)}")]
    for question in told["questions"]:
        marks = macros.marks(question["scores"], told["values"])
        cells.append(new_markdown_cell(f"## {question['title']}\n\n{marks}"))
        for shown in question["cells"]:
            if not shown["is_code"]:
                pictures = "".join(f"\n\n![picture]({p})" for p in shown["pictures"])
                text = re.sub(r"!(?=\[[^]]*\]\((attachment|data):)", "", shown["source"])
                cells.append(new_markdown_cell(text + pictures))
                continue
            text = "\n".join(filter(None, [shown.get("text"), *shown.get("errors", [])]))
            outputs = [new_output("stream", text=text)] * bool(text)
            outputs += [
                new_output("display_data", {"image/png": png})
                for png in shown.get("figures", [])
            ]
            cells.append(new_code_cell(shown["source"], outputs=outputs))
    for number, cell in enumerate(cells):
        cell.id = str(number)
    return json.dumps(new_notebook(cells=cells, metadata={"kernelspec": KERNEL})).encode()


def marking_page(
    master: Master,
    scripts: list[Script],
    sheet: MarkSheet | None = None,
    release: str = "",
    taken: dict[str, int] | None = None,
) -> bytes:
    """Each question, its marking guide, and the answers that a person may need to mark."""
    scripts = [script for script in scripts if script.entry.student]
    questions = []
    for part in sorted(master.graded, key=lambda part: not part.by_hand):
        above = master.parts[: master.parts.index(part)][::-1]
        prompt = next((p.source for p in above if p.role == "text"), "")
        guide = (
            part if part.by_hand else next((p for p in above if p.role == "answer"), part)
        )
        answers = [
            (script, score, script.to_mark(master, part))
            for script in scripts
            if (score := script.scores.get(part.key))
            and (
                part.by_hand
                or score.warning
                or not score.mark == score.automatic == part.points
            )
        ]
        if answers:
            questions.append(
                {"part": part, "prompt": prompt, "guide": guide, "answers": answers}
            )
    code = (Path(__file__).with_name("templates") / "marking.js").read_text("utf-8")
    return _page(
        "marking.html",
        master=master,
        scripts=scripts,
        questions=questions,
        sheet=sheet or MarkSheet(master.path / "none", master),
        about={
            "set": master.name,
            "release": release,
            "taken": taken or {},
            "format": FORMAT,
        },
        code=code,
        code_hash=b64encode(sha256(code.encode()).digest()).decode(),
    )
