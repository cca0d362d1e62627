"""The marks, written into a copy of the platform's own export."""

import re

from ..collecting.platforms import Platform
from ..collecting.roster import Roster, squash
from ..files import Output
from ..reporting.scripts import Script
from ..setting.records import Record
from ..tables import figure

_PLAIN = Platform("your platform", signs="", marks="(?!)")
_MOST_IN_HEADING = r"(?:Total Pts: |MaxPoints:)(\d+(?:[.,]\d+)?)"


class _Unclear(Exception):
    """The file cannot be written, for a reason that need not hold up the rest."""


def _column(roster: Roster, platform: Platform, record: Record, asked: str) -> str:
    """Choose a heading, which may be new. Marks already there are replaced only if asked."""
    found = [h for h in roster.headings if re.fullmatch(platform.marks, h)]
    if asked:
        alike = [
            h for h in found if re.match(rf"(?i)(assignment: )?{re.escape(asked)}\b", h)
        ]
        alike = [asked] if asked in roster.headings else alike
        if len(alike) > 1 or found and not alike:
            raise _Unclear(f"--column {asked!r} is not just one of {alike or found}.")
        return alike[0] if alike else platform.new_column.format(asked)
    if record.column in roster.headings or platform.one_set and found:
        return record.column if record.column in roster.headings else found[0]
    if not found:
        return platform.new_column.format(record.master.name)
    taken = [stored["column"] for stored in record.other_sets().values()]
    lines = {student.line for student in roster.students}
    rows = [cells for line, cells in roster.table.rows if line in lines]
    free = [
        heading
        for heading in found
        if heading not in taken
        and all(
            row[roster.headings.index(heading)] in ("", "-", "Needs Grading")
            for row in rows
        )
    ]
    named = [heading for heading in free if squash(record.master.name) in squash(heading)]
    if len(named) == 1:
        return named[0]
    if free and len([heading for heading in found if heading not in taken]) == 1:
        return free[0]
    raise _Unclear(
        f"say which column is this set's, with --column. The export has {found}."
    )


def _most(roster: Roster, place: int) -> str:
    """What the platform takes for full marks, as it is written there."""
    cells = re.findall(_MOST_IN_HEADING, roster.headings[place])
    cells += [row[place] for _, row in roster.passed_over if row[0].startswith("Points")]
    if "maximumgrade" in roster.squashed:
        cells += [
            row[roster.squashed.index("maximumgrade")] for _, row in roster.table.rows[1:]
        ]
    return next((cell for cell in cells if re.fullmatch(r"\d+([.,]\d+)?", cell)), "")


def _check_is_this_assignments(roster: Roster, scripts: list[Script]) -> None:
    files = [(s.entry.student, s.entry.submission) for s in scripts]
    agree = [
        file.upload.key == student.key
        for student, file in files
        if student and file and file.upload and file.upload.platform is roster.platform
    ]
    if agree and not any(agree):
        raise _Unclear(
            f"{roster.path.name} and the submissions come from different assignments. "
            "Download this assignment's grading worksheet, and give that as --roster."
        )


def _write(
    roster: Roster, record: Record, scripts: list[Script], output: Output, asked: str
) -> str:
    platform, out_of = roster.platform or _PLAIN, scripts[0].out_of
    if platform.one_set:
        _check_is_this_assignments(roster, scripts)
    heading, width = _column(roster, platform, record, asked), len(roster.headings)
    raw = {line: [*cells] for line, cells in roster.table.raw.items()}
    for line, _ in roster.table.rows:
        raw[line] += [""] * (width - len(raw[line]))
    if heading in roster.headings:
        most = _most(roster, place := roster.headings.index(heading))
    else:
        most, place = "", width - ("endoflineindicator" in roster.squashed)
        for line, cells in roster.table.rows:
            points = figure(out_of) if cells[0] == "Points Possible" else ""
            raw[line].insert(place, heading if cells == roster.headings else points)
    scale = (float(most.replace(",", ".") or 0) or out_of) / out_of
    blank = []
    for script, student in ((s, s.entry.student) for s in scripts if s.entry.student):
        total = None if script.left else script.total
        mark = "" if total is None else figure(round(total * scale, 2))
        mark = mark.replace(".", ",") if "," in most else mark
        if mark := platform.excused if script.adjustment.excused else mark:
            raw[student.line][place] = mark
        else:
            unmarked = script.scores and not script.adjustment.excused
            blank.append(f"{student.id} ({'unmarked' if unmarked else script.status})")
    path = roster.path.with_suffix(".csv") if roster.table.is_workbook else roster.path
    output.write(f"upload/{path.name}", roster.table.like_this(raw.values()))
    if record.column != heading:
        record.column = heading
        record.save()

    said = (
        f"{output.folder / 'upload' / path.name} has "
        f"{len(roster.students) - len(blank)} mark(s) for "
        f"{platform.name}, in the column {heading!r}"
    )
    said += "." if scale == 1 else f", scaled from {out_of:g} to its {most}."
    if blank:
        said += (
            f"\n  {len(blank)} are left as exported: "
            f"{', '.join(blank[:8])}{' and others' * (len(blank) > 8)}."
        )
    if any(re.fullmatch(platform.marks, h) for h in roster.headings if h != heading):
        said += "\n  Its other columns are as exported. If they have changed since, export again."
    return said


def write_marks(
    roster: Roster, record: Record, scripts: list[Script], output: Output, column: str
) -> None:
    """Write the file to import, if the roster is a platform's or a `column` is named."""
    if roster.platform or column:
        try:
            print(_write(roster, record, scripts, output, column))
        except _Unclear as reason:
            print(f"No file to import was written: {reason}")
