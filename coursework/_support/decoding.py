"""Turn the bytes of a text file into text, whatever program saved it."""

import codecs
import re
from itertools import pairwise

from charset_normalizer import from_bytes

_MARKS = [  # UTF-32's mark begins with UTF-16's, so it is tried first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")  # characters that no text holds
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # what "surrogateescape" makes of invalid UTF-8
_ACCENT_IN_WORD = re.compile("[A-Za-z][À-ž]")
_MAC_SMALL_LETTER = re.compile(
    rb"[\x80-\xbf]"
)  # Mac Roman keeps its small accented ones here
_NOT_LETTERS = re.compile(rb"[\x00-\x3f]+")  # digits, separators and most punctuation
_TWO_NON_ASCII = re.compile(rb"[\x80-\xff]{2}")
# How many bytes the detector of other scripts is shown
_SHORTEST_SAMPLE = 200
_LONGEST_SAMPLE = 100_000
# The accented letters of each language that a Latin code page serves, commonest page first.
_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíóúñüïç áàâãçéêíóôõúü àèéìíòóùúçï åæøé åäöé áéíóúýðþæö",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "âçğıİîöşûü",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
}
_ALPHABETS["mac_roman"] = _ALPHABETS["cp1252"]
# Cyrillic, Greek, Hebrew, Arabic, Thai, Japanese, Chinese, Korean and traditional Chinese
_OTHER_SCRIPTS = [f"cp{n}" for n in (1251, 1253, 1255, 1256, 874, 932, 936, 949, 950)]
# Signs that may stand in a word without being letters: anywhere, at its end, or at its start
_PUNCTUATION = re.compile(r"[\xa0‘’‚“”„«»–—…•·´°±×§©®™€£µ‰]|[²³ªº½¼¾]$|^[¿¡]")


def decode(data: bytes) -> str:
    """Decode UTF-8 or UTF-16, with or without a byte-order mark, or a code page.

    A file does not record its code page, so that is inferred from the spelling of its
    words. Where they would make sense as Western European (cp1252), that is preferred,
    unless the lines end as an old Mac ends them.
    A handful of words may not be enough to tell Greek or Hebrew from Cyrillic.

    Raises
    ------
    ValueError
        If the data are not text, or are damaged.

    Examples
    --------
    >>> decode(b"Ann\\xe9e;Li\\xe8vre")
    'Année;Lièvre'
    """
    encoding = _unicode_encoding(data)
    if encoding is None and _CONTROL.search(data.decode("latin-1")):
        raise _not_text()
    try:
        text = data.decode(encoding or _code_page(data))
    except UnicodeDecodeError as error:
        raise ValueError(
            f"The file is damaged, or is not text: byte {error.start + 1} is not valid "
            f"{error.encoding}. Save it again as CSV UTF-8."
        ) from None
    if _CONTROL.search(text):
        raise _not_text()
    return text.lstrip("\ufeff")


def _not_text() -> ValueError:
    return ValueError("The file holds binary data, not text. Save it as CSV UTF-8.")


def _unicode_encoding(data: bytes) -> str | None:
    """Name the form of Unicode that the data are in, or return None for a code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every digit, separator and line ending has a zero byte on the same side.
    even = data[::2].count(0)
    odd = data[1::2].count(0)
    fewer, more = sorted([even, odd])
    one_sided = more > 4 * fewer
    plentiful = more > len(data) / 20
    if one_sided and plentiful:
        return "utf-16-be" if even > odd else "utf-16-le"
    # UTF-8 with a stray byte is damaged: a code page would garble its other accents.
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    sound_accents = len(_ACCENT_IN_WORD.findall(text))
    return "utf-8" if strays <= sound_accents else None


def doubtful_page(data: bytes) -> str:
    """Name the page that `decode` takes, if Mac Roman spells the words as well; else ""."""
    if _unicode_encoding(data) or not _MAC_SMALL_LETTER.search(data):
        return ""
    page = _code_page(data)
    misspelt = _misspellings(_non_ascii_words(data))
    if page != "mac_roman" and misspelt.get(page) == misspelt["mac_roman"]:
        return page
    return ""


def _non_ascii_words(data: bytes) -> set[bytes]:
    return {word for word in _WORD.findall(data) if not word.isascii()}


def _misspellings(words: set[bytes]) -> dict[str, int]:
    """Count, for each Latin code page, the words that make no sense in it."""
    counts = {}
    for page in _ALPHABETS:
        counts[page] = len([word for word in words if not _is_spelt(word, page)])
    return counts


def _code_page(data: bytes) -> str:
    """Choose the Latin page that misspells fewest words, unless the script is another."""
    words = _non_ascii_words(data)
    misspelt = _misspellings(words)
    pages = list(_ALPHABETS)  # of two that tie, the earlier is taken
    has_mac_line_ends = b"\r" in data and b"\n" not in data
    if has_mac_line_ends:
        pages.insert(0, "mac_roman")
    latin = min(pages, key=lambda page: misspelt[page])
    if misspelt[latin] <= len(words) / 2:
        return latin
    # Another script would have two of its letters side by side somewhere.
    if not any(map(_TWO_NON_ASCII.search, words)):
        return latin
    return _page_of_other_script(data) or latin


def _page_of_other_script(data: bytes) -> str | None:
    """Ask charset_normalizer which of the pages that are not Latin fits best, if any does."""
    # Digits and separators only dilute the evidence, and the detector needs some length.
    sample = _NOT_LETTERS.sub(b" ", data)[:_LONGEST_SAMPLE]
    sample *= 1 + _SHORTEST_SAMPLE // len(sample)
    best = from_bytes(
        sample, cp_isolation=_OTHER_SCRIPTS, preemptive_behaviour=False
    ).best()
    return best.encoding if best else None


def _is_spelt(word: bytes, page: str) -> bool:
    """Could this be a word, in one of the languages of this code page?"""
    try:
        parts = _PUNCTUATION.split(word.decode(page))
    except UnicodeDecodeError:
        return False
    return all(_could_be_latin(part, page) for part in parts)


def _could_be_latin(word: str, page: str) -> bool:
    """Are the accents few enough, in likely places, and all from one language of the page?"""
    accents = [letter for letter in word if not letter.isascii()]
    if len(word) > 2 and not re.search("[A-Za-z]", word):
        return False
    # Japanese and Chinese, read as Mac Roman, have an accent on every other letter.
    if page == "mac_roman" and len(word) > 3 and len(accents) >= len(word) / 2:
        return False
    if _has_odd_capital(word):
        return False
    alphabets = _ALPHABETS[page].split()
    return any(set(accents) <= set(letters + letters.upper()) for letters in alphabets)


def _has_odd_capital(word: str) -> bool:
    """Is a capital in mid-word accented, as in AnnŽe, or just after a small accented letter?"""
    if word.isupper():
        return False
    for before, letter in pairwise(word):
        after_small_accent = before.islower() and not before.isascii()
        if letter.isupper() and (after_small_accent or not letter.isascii()):
            return True
    return False
