"""How large a file may be. A century of daily counts of three species is within these."""

MAX_BYTES = 2_000_000
MAX_UNPACKED = 10 * MAX_BYTES  # a workbook is a compressed archive
MAX_CELLS = 1_000_000  # rows times columns
_CAUSES = {
    MAX_BYTES: f"is over {MAX_BYTES / 1e6:g} MB",
    MAX_UNPACKED: f"unpacks to over {MAX_UNPACKED / 1e6:g} MB",
    MAX_CELLS: f"spans over {MAX_CELLS:,} cells",
}


class TooBig(ValueError):
    """The file is past a limit."""


def check(size: int, limit: int) -> None:
    """Raise `TooBig` if `size` is over `limit`, which must be one of the three above."""
    if size > limit:
        cause = _CAUSES[limit]
        raise TooBig(f"The file {cause}, which is the limit. Save only the part you need.")
