"""Whose is each file?

Where a file was handed in counts for more than what it says of itself, since a student
can edit the one and not the other. So a path is read from the outside in.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from .inbox import Submission
from .roster import Student

# A short number is as likely to be part of a date, or the 1 of "hw 1".
_TOO_SHORT = re.compile(r"\d{1,4}|.")


def _words(text: str) -> str:
    """Reduce text to ' word word ', without accents, capitals or punctuation.

    The spaces at each end mean that `in` finds only whole words.
    """
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return " " + " ".join(re.findall(r"[^\W_]+", plain)) + " "


def _spellings(student: Student) -> set[str]:
    """The ways in which a student may be written into a path, each as `_words` gives it.

    They are any of the student's ids, and the full name beginning at any of its words, with
    or without spaces: ' ann lee ', ' annlee ', ' lee ann ' and ' leeann '.
    """
    ids = (student.id, *student.aliases)
    found = {_words(id_) for id_ in ids if not _TOO_SHORT.fullmatch(id_)}
    names = _words(student.name).split()
    if len(names) > 1:
        for first in range(len(names)):
            order = names[first:] + names[:first]
            found |= {f" {' '.join(order)} ", f" {''.join(order)} "}
    return {spelling for spelling in found if spelling.strip()}


def _folder_names(student: Student) -> set[str]:
    """What may mean a student if it is a folder's whole name: a first name, or a short id."""
    before_the_at = [id_.split("@")[0] for id_ in (student.id, *student.aliases)]
    found = {_words(text) for text in student.name.split() + before_the_at}
    return {name for name in found | _spellings(student) if name.strip()}


def _is_part_of_another(text: str, texts: Iterable[str]) -> bool:
    return any(text in other and text != other for other in texts)


class Owners:
    """Finds the students whom a path names. Each method returns a list of their ids."""

    def __init__(self, students: list[Student], set_name: str) -> None:
        self._spellings = {student.id: _spellings(student) for student in students}
        self._stems = {student.id: _words(student.stem(set_name)) for student in students}
        self._by_key = {
            student.key.casefold(): student.id for student in students if student.key
        }
        self._by_folder_name: dict[str, list[str]] = defaultdict(list)
        for student in students:
            for name in _folder_names(student):
                self._by_folder_name[name].append(student.id)

    def _mentioned(self, text: str) -> list[str]:
        """Those whom the text names, leaving out a name that is only part of a longer one."""
        words = _words(text)
        # Anyone can pass on a file called fisheries_007, so set that much of the name aside.
        for stem in sorted(self._stems.values(), key=len, reverse=True):
            words = words.replace(stem, " / ")
        found: dict[str, list[str]] = defaultdict(list)  # the ids, by the spelling found
        for id_, spellings in self._spellings.items():
            for spelling in spellings:
                if spelling in words:
                    found[spelling].append(id_)
        whole = [spelling for spelling in found if not _is_part_of_another(spelling, found)]
        return sorted({id_ for spelling in whole for id_ in found[spelling]})

    def by_platform(self, file: Submission) -> list[str]:
        """Those named in what a platform added to the path: by its key for them, if it can."""
        if not file.upload:
            return []
        # Blackboard's key follows the assignment's title, as in Week_1_stu_a. So try each
        # ending, the longest first.
        words = file.upload.key.casefold().split("_")
        for first in range(len(words)):
            key = "_".join(words[first:])
            if key in self._by_key:
                return [self._by_key[key]]
        return self._mentioned(file.upload.added)

    def placed(self, file: Submission) -> list[str]:
        """The ids that its path points to; more than one means doubt."""
        ids = self.by_platform(file)
        if ids:
            return ids
        *folders, name = file.path
        for folder in folders:
            if folder in self._spellings:  # it is exactly an id
                return [folder]
            ids = self._by_folder_name.get(_words(folder)) or self._mentioned(folder)
            if ids:
                return ids
        name = name.removesuffix(".ipynb")
        return [name] if name in self._spellings else self._mentioned(name)

    def named(self, file: Submission) -> list[str]:
        """The ids whose released file it is called after."""
        path = _words("/".join(file.path))
        found = {stem: id_ for id_, stem in self._stems.items() if stem in path}
        return [id_ for stem, id_ in found.items() if not _is_part_of_another(stem, found)]
