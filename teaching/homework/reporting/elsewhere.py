"""Work that is not in a written answer's cell, but might be that answer."""

import ast
import re

from IPython.core.inputtransformer2 import TransformerManager

from ..running.plan import Work, written_answer
from ..setting.master import Master, Part
from .showing import Shown

PHRASE = 3  # words: a shorter string is a label
SENTENCE = 5  # words: fewer, in the code of another question, are about that code


def _count(text: str) -> int:
    return len(re.findall(r"[^\W\d_]{2,}|[^\x00-\u2e7f]", text))  # or Chinese characters


def own_words(source: str, issued: str) -> int:
    """Count the words of a student's own in a code cell's comments and sentences."""
    comments = [c for c in re.findall(r"#.*", source) if c.strip() not in issued]
    try:
        nodes = ast.walk(ast.parse(TransformerManager().transform_cell(source)))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return _count(source)  # perhaps prose, in the wrong kind of cell
    strings = [
        n.value for n in nodes if isinstance(n, ast.Constant) and type(n.value) is str
    ]
    least = 1 if re.search(r"\b(Markdown|Latex|Math|HTML)\(", source) else PHRASE
    sentences = [s for s in strings if _count(s) >= least and s not in issued]
    return _count(" ".join(comments + sentences))


def _draws(shown: Shown) -> int:
    figures = max(len(shown.get("figures", [])), len(shown["saved_figures"]))
    return figures or bool(
        shown["is_code"] and re.search(r"\bplt\.|plot\w*\(", shown["source"])
    )


def elsewhere(
    master: Master, work: Work, cells: list[tuple[Part, Shown]], part: Part, issued: str
) -> list[Shown]:
    """Pick from a student's `cells`, each with the part that it is in or follows.

    Stray text, pictures and figures always count. Comments in code, and the answers to
    other questions, count only if this question's own cell has no answer.
    """
    answer = written_answer(master, work, part)
    blank = not any(
        _draws(s) if part.is_code else 1 for _, s in cells if s["cell"] in answer
    )
    answers = [
        c for p in master.graded if p.by_hand for c in written_answer(master, work, p)
    ]
    number = re.match(r"\d+", part.question)
    cited = number and re.compile(
        rf"(?i)\b((q|question) ?{number[0]}(?!\d)|{number[0]} ?\(?[a-f]\b)"
    )

    def might_be(place: Part, shown: Shown) -> bool:
        cell, near = shown["cell"], place.question == part.question
        cites = cited and cited.search(shown["source"])
        if cell not in answers and (
            not cell.is_code or shown["pictures"] or shown["saved_prose"]
        ):
            return True
        if not cell.is_code:
            meant = near and (shown["pictures"] or not part.is_code)
            return blank and bool(meant or cites)
        if part.is_code:
            return _draws(shown) > (cell in answers)  # another question accounts for one
        enough = 1 if near or cell in work.after[place.key] else SENTENCE
        return blank and own_words(shown["source"], issued) >= (1 if cites else enough)

    return [s for place, s in cells if s["cell"] not in answer and might_be(place, s)]
