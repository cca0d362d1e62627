"""The feedback, in a zip whose names tell the platform whose each file is."""

import io
import zipfile

from ..collecting.inbox import Submission
from ..files import Output
from ..reporting import report
from ..reporting.scripts import Script
from ..setting.master import Master

_READABLE_BY_ALL = 0o644 << 16  # Unix permissions, where a zip's entry keeps them


def _zipped(files: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():  # with no date, so that each run gives the same
            entry = zipfile.ZipInfo(name)
            entry.external_attr = _READABLE_BY_ALL
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _reply_to(file: Submission, master: Master, script: Script) -> dict[str, bytes]:
    """Make feedback named after one of the download's files: {name: content}, or else {}."""
    upload = file.upload
    if not upload or not upload.platform.takes_zip:
        return {}
    if not upload.platform.renames:
        start = upload.added if upload.file else f"{upload.label}/"
        return {f"{start}feedback.html": report.feedback(master, script)}
    # The student will get it under their own file's name, so it must be that kind of file.
    kind = upload.file.lower().rpartition(".")[2]
    if kind == "ipynb":
        return {upload.label: report.feedback_notebook(master, script)}
    if kind == "html":
        return {upload.label: report.feedback(master, script)}
    if kind == "zip":
        return {upload.label: _zipped({"feedback.html": report.feedback(master, script)})}
    return {}


def _reply(master: Master, script: Script) -> dict[str, bytes]:
    """Reply to the notebook that was marked, or else to the newest file that allows it."""
    marked_first = sorted(
        script.entry.files, key=lambda file: file is not script.entry.submission
    )
    for file in marked_first:
        reply = _reply_to(file, master, script)
        if reply:
            return reply
    return {}


def _platform_takes_zip(script: Script) -> bool:
    return any(
        file.upload and file.upload.platform.takes_zip for file in script.entry.files
    )


def write_feedback(master: Master, scripts: list[Script], output: Output) -> None:
    """Zip the feedback of those whose marks are complete, if the download takes a zip."""
    scored = [script for script in scripts if script.scores]
    if not any(_platform_takes_zip(script) for script in scored):
        return
    files: dict[str, bytes] = {}
    left_out = []
    for script in scored:
        if script.earned is None or script.left:
            continue
        reply = _reply(master, script)
        files |= reply
        if not reply:
            left_out.append(f"{script.stem}.html")

    name = "upload/feedback.zip"
    output.write(name, _zipped(files))
    print(f"{output.folder / name} has the feedback of {len(files)} student(s).")
    if left_out:
        print(
            "  The platform cannot place these, so attach "
            f"them yourself: {', '.join(left_out)}."
        )
