"""The marks, written into a copy of the platform's own export."""

import re
from pathlib import Path

from ..collecting.platforms import NEVER, Platform
from ..collecting.roster import Roster, Student, squash
from ..files import Output
from ..reporting.scripts import Script
from ..setting.records import Record
from ..tables import figure

_PLAIN = Platform("your platform", signs="", marks=NEVER)  # for any other roster
_NUMBER = r"\d+(?:[.,]\d+)?"
_MOST_IN_HEADING = rf"(?:Total Pts: |MaxPoints:)({_NUMBER})"  # Blackboard, Brightspace
_NO_MARK = ("", "-", "Needs Grading")
_MOST_LISTED = 8  # students who have no mark


class _Unclear(Exception):
    """The file cannot be written, for a reason that need not hold up the rest."""


def _column(roster: Roster, platform: Platform, record: Record, asked: str) -> str:
    """Choose the heading for this set's marks, which may be a new one.

    A column that has marks in it is taken only if it is `asked` for, or is known to be
    this set's.
    """
    mark_columns = [h for h in roster.headings if re.fullmatch(platform.marks, h)]
    if asked:
        return _asked_column(roster, platform, mark_columns, asked)
    if record.column and record.column in roster.headings:  # as last time
        return record.column
    if not mark_columns:
        return platform.new_column.format(record.master.name)
    if platform.one_set:
        return mark_columns[0]
    return _free_column(roster, record, mark_columns)


def _asked_column(
    roster: Roster, platform: Platform, mark_columns: list[str], asked: str
) -> str:
    """Find the heading that is `asked`, or begins so. An export with no marks gains one."""
    if asked in roster.headings:
        return asked
    if not mark_columns:
        return platform.new_column.format(asked)
    beginning = re.compile(rf"(?i)(assignment: )?{re.escape(asked)}\b")
    alike = [heading for heading in mark_columns if beginning.match(heading)]
    if len(alike) != 1:
        raise _Unclear(f"--column {asked!r} is not just one of {alike or mark_columns}.")
    return alike[0]


def _free_column(roster: Roster, record: Record, mark_columns: list[str]) -> str:
    """Find an empty column that no other set has used: named after this set, or the only one."""
    taken = [stored["column"] for stored in record.other_sets().values()]
    unused = [heading for heading in mark_columns if heading not in taken]
    empty = [heading for heading in unused if _has_no_marks(roster, heading)]
    named = [heading for heading in empty if squash(record.master.name) in squash(heading)]
    if len(named) == 1:
        return named[0]
    if empty and len(unused) == 1:
        return empty[0]
    raise _Unclear(
        f"say which column is this set's, with --column. The export has {mark_columns}."
    )


def _has_no_marks(roster: Roster, heading: str) -> bool:
    place = roster.headings.index(heading)
    rows = dict(roster.table.rows)
    return all(rows[student.line][place] in _NO_MARK for student in roster.students)


def _full_marks(roster: Roster, place: int) -> str:
    """What the platform takes for full marks in a column, as it is written there, or "".

    That may be in the heading, in a row of points, or in Moodle's column of maximum grades.
    """
    cells = re.findall(_MOST_IN_HEADING, roster.headings[place])
    cells += [row[place] for _, row in roster.passed_over if row[0].startswith("Points")]
    if "maximumgrade" in roster.squashed:
        maximum = roster.squashed.index("maximumgrade")
        cells += [row[maximum] for _, row in roster.table.rows[1:]]
    return next((cell for cell in cells if re.fullmatch(_NUMBER, cell)), "")


def _check_is_this_assignments(roster: Roster, scripts: list[Script]) -> None:
    """Moodle numbers the students afresh for each assignment, so some numbers must agree."""
    agree = []
    for script in scripts:
        student, file = script.entry.student, script.entry.submission
        if student and file and file.upload and file.upload.platform is roster.platform:
            agree.append(file.upload.key == student.key)
    if agree and not any(agree):
        raise _Unclear(
            f"{roster.path.name} and the submissions come from different assignments. "
            "Download this assignment's grading worksheet, and give that as --roster."
        )


class _Export:
    """A copy of the roster's rows, with a column under `heading` ready for the marks."""

    def __init__(
        self, roster: Roster, platform: Platform, heading: str, out_of: float
    ) -> None:
        self._roster = roster
        self._platform = platform
        self._heading = heading
        self._out_of = out_of
        self._left_out: list[str] = []  # each student who has no mark, and why
        self._rows = {line: list(cells) for line, cells in roster.table.raw.items()}
        for line, _ in roster.table.rows:
            self._rows[line] += [""] * (len(roster.headings) - len(self._rows[line]))
        if heading in roster.headings:
            self._place = roster.headings.index(heading)
            self._full_marks = _full_marks(roster, self._place)
        else:
            self._place = self._add_column()
            self._full_marks = ""
        theirs = float(self._full_marks.replace(",", ".") or 0)
        self._scale = (theirs or out_of) / out_of

    def _add_column(self) -> int:
        """Add the column at the right, and return its place."""
        roster = self._roster
        place = len(roster.headings)
        if "endoflineindicator" in roster.squashed:  # Brightspace needs that to be last
            place -= 1
        for line, cells in roster.table.rows:
            if cells == roster.headings:
                cell = self._heading
            elif cells[0] == "Points Possible":
                cell = figure(self._out_of)
            else:
                cell = ""
            self._rows[line].insert(place, cell)
        return place

    def _mark(self, script: Script) -> str:
        """Write a total as the platform would, or "" if there is none to give yet."""
        if script.adjustment.excused:
            return self._platform.excused
        if script.left or script.total is None:
            return ""
        mark = figure(round(script.total * self._scale, 2))
        return mark.replace(".", ",") if "," in self._full_marks else mark

    def enter(self, student: Student, script: Script) -> None:
        """Put in a student's mark. If they have none, their cell stays as exported."""
        mark = self._mark(script)
        if mark:
            self._rows[student.line][self._place] = mark
        elif script.scores and not script.adjustment.excused:
            self._left_out.append(f"{student.id} (unmarked)")
        else:
            self._left_out.append(f"{student.id} ({script.status})")

    def to_bytes(self) -> bytes:
        return self._roster.table.like_this(self._rows.values())

    def describe(self, path: Path) -> str:
        """Tell the instructor what the file written at `path` holds."""
        entered = len(self._roster.students) - len(self._left_out)
        said = (
            f"{path} has {entered} mark(s) for {self._platform.name}, in the column "
            f"{self._heading!r}"
        )
        if self._scale != 1:
            said += f", scaled from {self._out_of:g} to its {self._full_marks}"
        said += "."
        if self._left_out:
            listed = ", ".join(self._left_out[:_MOST_LISTED])
            if len(self._left_out) > _MOST_LISTED:
                listed += " and others"
            said += f"\n  {len(self._left_out)} are left as exported: {listed}."
        others = [heading for heading in self._roster.headings if heading != self._heading]
        if any(re.fullmatch(self._platform.marks, heading) for heading in others):
            said += (
                "\n  Its other columns are as exported. If they have changed since, "
                "export again."
            )
        return said


def _write(
    roster: Roster, record: Record, scripts: list[Script], output: Output, asked: str
) -> str:
    """Write the file, remember its column for next time, and return what to print."""
    platform = roster.platform or _PLAIN
    if platform.one_set:
        _check_is_this_assignments(roster, scripts)
    heading = _column(roster, platform, record, asked)
    export = _Export(roster, platform, heading, scripts[0].out_of)
    for script in scripts:
        if script.entry.student:
            export.enter(script.entry.student, script)

    path = roster.path.with_suffix(".csv") if roster.table.is_workbook else roster.path
    output.write(f"upload/{path.name}", export.to_bytes())
    if record.column != heading:
        record.column = heading
        record.save()
    return export.describe(output.folder / "upload" / path.name)


def write_marks(
    roster: Roster, record: Record, scripts: list[Script], output: Output, column: str
) -> None:
    """Write the file to import, if the roster is a platform's or a `column` is named."""
    if roster.platform or column:
        try:
            print(_write(roster, record, scripts, output, column))
        except _Unclear as reason:
            print(f"No file to import was written: {reason}")
