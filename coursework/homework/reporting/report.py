"""The gradebook, the feedback pages, and the page from which written answers are marked."""

import itertools
from typing import Any

import jinja2

from ..setting.master import Master
from ..tables import as_text, table_bytes
from .prose import to_html
from .scripts import Script

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("coursework.homework.reporting"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _mark(value: float | None) -> str:
    return "" if value is None else f"{value:g}"


_PAGES.filters.update(mark=_mark, markdown=to_html)


def _page(name: str, **content: Any) -> bytes:
    return _PAGES.get_template(name).render(content).encode(errors="replace")


def gradebook(master: Master, scripts: list[Script]) -> bytes:
    """grades.csv. A mark that is not known is left empty, never written as 0."""
    keys = [part.key for part in master.graded]
    out_of = sum(part.points for part in master.graded)
    rows = [["id", "name", "status", "total", "out_of", "automatic", "written", *keys]]
    rows[0] += ["file", "notes"]
    for script in scripts:
        entry, student = script.entry, script.entry.student
        marks = [script.total, out_of, script.subtotal(False), script.subtotal(True)]
        marks += [script.scores[key].mark if script.scores else None for key in keys]
        who = (student.id, student.name) if student else ("", "")
        file = entry.submission.where if entry.submission else ""
        rows.append([*who, entry.status, *map(_mark, marks), file, " ".join(entry.notes)])
    return table_bytes([as_text(cell) for cell in row] for row in rows)


def feedback(master: Master, script: Script) -> bytes:
    """One student's page. It holds their own work, and of the master only its headings."""
    questions = []
    for title, group in itertools.groupby(master.parts, lambda part: part.question):
        parts = list(group)
        scores = [script.scores[part.key] for part in parts if part.key in script.scores]
        if script.scores and (scores or script.shown(parts)):
            questions.append(
                {"title": title, "scores": scores, "cells": script.shown(parts)}
            )
    out_of = sum(part.points for part in master.graded)
    return _page(
        "feedback.html", master=master, script=script, questions=questions, out_of=out_of
    )


def marking_page(master: Master, scripts: list[Script]) -> bytes:
    """Each written question, its marking guide, and then everyone's answer to it."""
    graded = [script for script in scripts if script.scores]
    questions = []
    for before, part in itertools.pairwise([master.parts[0], *master.parts]):
        if part.by_hand:
            answers = [(script, script.to_mark(master, part)) for script in graded]
            prompt = before.source if before.role == "text" else ""
            questions.append({"part": part, "prompt": prompt, "answers": answers})
    strays = [(script, cell) for script in graded for cell in script.stray_prose(master)]
    return _page("marking.html", master=master, questions=questions, strays=strays)
