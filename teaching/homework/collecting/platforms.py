"""What each learning platform exports, and what it takes back.

Canvas and Moodle are described from their source, and the others from help pages and
recollection. None has been run.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

import pandas as pd

NEVER = "(?!)"  # a pattern that matches nothing


@dataclass(frozen=True)
class Platform:
    """Headings are given without their spaces, capitals or punctuation."""

    name: str
    signs: str  # a pattern for the headings of its export, joined by commas
    marks: str  # a pattern for a heading over marks
    new_column: str = "{}"  # the heading for a column that is added, given its name
    key: str = ""  # the heading of what its downloads call a student
    download: str = NEVER  # a pattern for a file or folder; its groups are Upload's fields
    sham: str = NEVER  # a pattern for a row, joined by tabs, that is no student's
    prefix: str = ""  # put before every id
    excused: str = ""  # the mark that says so
    takes_zip: bool = False  # of feedback
    renames: bool = False  # it gives feedback the name of the file that was handed in
    one_set: bool = False  # its export belongs to a single assignment


PLATFORMS = [
    Platform(
        "Canvas",
        signs=r"^(student|lastname,firstname),id,(.*,)?section\b|\bsisloginid\b",
        marks=r".* \(\d+\)",
        key="id",
        # leeann_LATE_41002_77_hw.ipynb
        download=r"(?P<name>\D*?)_(?P<late>LATE_|late_)?(?P<key>\d+)_"
        r"(\d+_(?P<file>.+)|(text|link)\.html)",
        sham=r"^(Student(, |\t)Test|Test Student)\t|\t[0-9a-f]{40}\t",
        excused="EX",
        takes_zip=True,
        renames=True,
    ),
    Platform(
        "Moodle",
        signs=r"^identifier,.*\bgrade\b",
        marks="Grade",
        key="identifier",
        # Ann Lee_7002_assignsubmission_file_hw.ipynb, or a folder with no file's name
        download=r"(?P<name>.*?)_(?P<key>\d+)_assignsubmission_[a-z]+(_(?P<file>.+)|_?)",
        takes_zip=True,
        one_set=True,
    ),
    Platform(
        "Moodle's gradebook",
        signs=r"\bidnumber,.*\b(institution|coursetotal\w*|lastdownloadedfromthiscourse)\b",
        marks=r"Assignment: .*\(Real\)",
    ),
    Platform(
        "Blackboard",
        signs=r"\busername,.*\b(lastaccess|availability|\w*totalpts\w*)\b",
        marks=r"(?!(Weighted )?Total \[|Overall Grade \[).*\|\d+",
        key="username",
        # Week 1_alee_attempt_2026-10-01-09-05-00_hw.ipynb
        # The assignment's title and the username may both hold underscores.
        download=r"(?P<key>.+_.+)_attempt_(?P<when>\d{4}(-\d\d){5})"
        r"(_(?P<file>.+)|(?P<receipt>\.txt))",
        sham=r"_previewuser\t",
    ),
    Platform(
        "Brightspace",
        signs=r"\bendoflineindicator\b",
        marks=r".* Points Grade\b.*",
        new_column="{} Points Grade",
        # 13394-80551 - Ann Lee - Mar 29, 2018 105 PM - hw.ipynb
        download=r"\d+-\d+ ?- ?(?P<name>.+?) ?- ?(?P<when>[^-]*\d{4} \d{3,4}( ?[AaPp][Mm])?)"
        r"( ?- ?(?P<file>.+))?",
        sham=r"(?i)\t#?(zz)?demo[._\t]|\tzzstudent\t",
        prefix="#",
        takes_zip=True,
    ),
    Platform(
        "Google Classroom",
        signs=r"^(lastname|surname),firstname,emailaddress\b",
        marks=r"(?i)(?!last name|surname|first name|email address|overall grade).+",
    ),
]


@dataclass(frozen=True)
class Upload:
    """What a platform has written into a path. A student chooses only `file`."""

    platform: Platform
    label: str  # the file or folder, as the platform named it
    depth: int  # its place in the path
    name: str = ""
    key: str = ""
    file: str = ""
    when: datetime | None = None
    late: bool = False
    receipt: bool = False  # the platform's own record of an attempt, and not work

    @property
    def added(self) -> str:
        """The part of the label that the platform wrote."""
        return self.label.removesuffix(self.file)


def _date(text: str) -> datetime | None:
    """Read a time whose colons have been taken out, to make a file's name."""
    text = re.sub(r"-(\d\d)-(\d\d)-(\d\d)$", r" \1:\2:\3", text)  # -09-05-00
    text = re.sub(r"(?i)( \d\d?)(\d\d ?([AP]M)?)$", r"\1:\2", text)  # 105 PM, or 1305
    with suppress(ValueError):
        return pd.Timestamp(text).to_pydatetime() if text else None
    return None


def upload(path: Sequence[str]) -> Upload | None:
    """Read the outermost part of a path that has a platform's form.

    Examples
    --------
    >>> found = upload(["13394-80551 - Student A - Mar 29, 2018 105 PM - hw.ipynb"])
    >>> print(found.platform.name, found.name, found.when, found.file, sep="; ")
    Brightspace; Student A; 2018-03-29 13:05:00; hw.ipynb
    """
    for depth, label in enumerate(path):
        for platform in reversed(PLATFORMS):  # Canvas's form is the least distinctive
            match = re.fullmatch(platform.download, label)
            if match:
                found = match.groupdict("")
                return Upload(
                    platform,
                    label,
                    depth,
                    name=found.get("name", ""),
                    key=found.get("key", ""),
                    file=found.get("file", ""),
                    when=_date(found.get("when", "")),
                    late=bool(found.get("late")),
                    receipt=bool(found.get("receipt")),
                )
    return None
