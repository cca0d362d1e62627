"""Looking up one student's numbers in the notebook that the whole class shares.

These functions are copied into that notebook, so that it works with any release of the
course. They use only the standard library, and only the part that a browser has too.
"""


def plain_id(typed: object) -> str:
    import unicodedata

    return unicodedata.normalize("NFKC", str(typed)).strip().lstrip("#").casefold()


def cipher(typed: object, salt: str) -> tuple[str, bytes]:
    """Turn an id into the label of its entry, and the key. It is slow, to hinder guessing."""
    import hashlib

    slow = hashlib.shake_256(f"{salt} {plain_id(typed)}".encode()).digest(10**7)
    return slow[-40:-32].hex(), slow[-32:]


def masked(data: bytes, key: bytes) -> bytes:
    import hashlib

    mask = hashlib.shake_256(key).digest(len(data))
    return bytes(a ^ b for a, b in zip(data, mask, strict=True))


def unseal(
    typed: object, called: str, salt: str, entries: dict[str, str]
) -> dict[str, object]:
    import base64
    import zlib

    label, key = cipher(typed, salt)
    if not plain_id(typed):
        raise ValueError(
            f"Type your {called} between the quotation marks, and run this again."
        )
    if label not in entries:
        raise ValueError(
            f"Nobody in this class has the {called} {typed!r}. Check it, with any zeros in "
            "front. If you joined late, ask your instructor for the newest notebook."
        )
    text = zlib.decompress(masked(base64.b64decode(entries[label]), key)).decode()
    print(text)
    numbers: dict[str, object] = {}
    exec(text, {}, numbers)
    return numbers
