"""Whose is each file?

Where a file was handed in counts for more than what it says of itself, since a student
can edit the one and not the other. So a path is read from the outside in.
"""

import re
import unicodedata
from collections import defaultdict

from .inbox import Submission
from .roster import Student


def _words(text: str) -> str:
    """Reduce text to ' word word ', without accents, capitals or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return " " + " ".join(re.findall(r"[^\W_]+", plain)) + " "


def _spellings(student: Student) -> set[str]:
    """The ways in which a student may be written into a path."""
    # A short number is as likely to be part of a date, or the 1 of "hw 1".
    ids = [
        id_ for id_ in (student.id, *student.aliases) if not re.fullmatch(r"\d{1,4}|.", id_)
    ]
    found = {_words(id_) for id_ in ids}
    names = _words(student.name).split()
    for turn in range(len(names)) if len(names) > 1 else ():
        order = names[turn:] + names[:turn]
        found |= {f" {' '.join(order)} ", f" {''.join(order)} "}
    return {spelling for spelling in found if spelling.strip()}


class Owners:
    def __init__(self, students: list[Student], set_name: str) -> None:
        self._spellings = {student.id: _spellings(student) for student in students}
        self._stems = {student.id: _words(student.stem(set_name)) for student in students}
        self._keys = {
            student.key.casefold(): student.id for student in students if student.key
        }
        self._whole: dict[str, list[str]] = defaultdict(list)  # a folder's whole name
        for s in students:
            ways = [*s.name.split(), *(alias.split("@")[0] for alias in (s.id, *s.aliases))]
            for way in {*map(_words, ways), *self._spellings[s.id]} - {"  "}:
                self._whole[way].append(s.id)

    def _mentioned(self, text: str) -> list[str]:
        """Those whom the text names, leaving out a name that is only part of a longer one."""
        words = _words(text)
        # Anyone can pass on a file called fisheries_007, so set that much of the name aside.
        for stem in sorted(self._stems.values(), key=len, reverse=True):
            words = words.replace(stem, " / ")
        hits = {
            (w, id_) for id_, ways in self._spellings.items() for w in ways if w in words
        }
        return sorted({i for w, i in hits if not any(w in v and w != v for v, _ in hits)})

    def by_platform(self, file: Submission) -> list[str]:
        if not (upload := file.upload):
            return []
        words = upload.key.casefold().split("_")
        for key in ("_".join(words[n:]) for n in range(len(words))):
            if key in self._keys:
                return [self._keys[key]]
        return self._mentioned(upload.added)

    def placed(self, file: Submission) -> list[str]:
        """The ids that its path points to; more than one means doubt."""
        if ids := self.by_platform(file):
            return ids
        *folders, name = file.path
        for depth, label in enumerate([*folders, name.removesuffix(".ipynb")]):
            if label in self._spellings:
                return [label]
            whole = self._whole.get(_words(label)) if depth < len(folders) else None
            if ids := whole or self._mentioned(label):
                return ids
        return []

    def named(self, file: Submission) -> list[str]:
        """The ids whose released file it is called after."""
        path = _words("/".join(file.path))
        found = {stem: id_ for id_, stem in self._stems.items() if stem in path}
        return [found[s] for s in found if not any(s in t and s != t for t in found)]
