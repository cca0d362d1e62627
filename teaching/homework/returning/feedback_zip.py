"""The feedback, in a zip whose names tell the platform whose each file is."""

import io
import zipfile

from ..collecting.inbox import Submission
from ..files import Output
from ..reporting import report
from ..reporting.scripts import Script
from ..setting.master import Master


def _zipped(files: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():  # with no date, so that each run gives the same
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _named(master: Master, script: Script, file: Submission) -> dict[str, bytes]:
    """Make the feedback that answers to one of the download's files, if any can."""
    if not (upload := file.upload) or not upload.platform.takes_zip:
        return {}
    # Where a student will get it under their own file's name, it must be that kind of file.
    kind = upload.file.lower().rpartition(".")[2]
    if upload.platform.renames and kind == "ipynb":
        return {upload.label: report.feedback_notebook(master, script)}
    page = report.feedback(master, script)
    if not upload.platform.renames:
        start = upload.added if upload.file else f"{upload.label}/"
        return {f"{start}feedback.html": page}
    content = {"zip": _zipped({"feedback.html": page}), "html": page}.get(kind)
    return {upload.label: content} if content else {}


def write_feedback(master: Master, scripts: list[Script], output: Output) -> None:
    """Zip the feedback of those whose marks are complete, if the download takes a zip."""
    files: dict[str, bytes] = {}
    left_out, wanted = [], False
    for script in (script for script in scripts if script.scores):
        theirs = sorted(
            script.entry.files, key=lambda file: file is not script.entry.submission
        )
        theirs = [file for file in theirs if file.upload]
        wanted |= any(file.upload and file.upload.platform.takes_zip for file in theirs)
        if script.earned is not None and not script.left:
            named = next(
                filter(None, (_named(master, script, file) for file in theirs)), {}
            )
            files |= named
            left_out += [f"{script.stem}.html"] * (not named)
    if wanted:
        output.write("upload/feedback.zip", _zipped(files))
        print(
            f"{output.folder / 'upload/feedback.zip'} has the feedback of {len(files)} student(s)."
        )
        if left_out:
            print(
                "  The platform cannot place these, so attach "
                f"them yourself: {', '.join(left_out)}."
            )
