"""Read dates, and turn them into the plain numbers that a model needs for its times."""

import re
from datetime import UTC, datetime, timedelta

import pandas as pd

from .cells import CLOCK, Column

_PARTS = re.compile(rf"(.*?)({CLOCK})", re.IGNORECASE)
_DAY_FIRST, _MONTH_FIRST = "%d %m %Y", "%m %d %Y"
_FORMATS = ["%Y %m %d", "%Y %m", "%m %Y"]
_FORMATS += ["%d %b %Y", "%b %d %Y", "%b %Y", "%Y %b %d", "%Y %b"]  # with the month by name


def to_dates(
    column: Column, dayfirst: bool | None, date_format: str | None
) -> list[datetime]:
    """Read a column of dates. One such as 25/03/2020 settles the order for the rest."""
    if date_format is not None:
        dates = [_parse(cell, date_format) for cell in column.cells]
        if None in dates:
            raise column.fault(
                dates.index(None), f"is not a date of the form {date_format}."
            )
        return [date for date in dates if date]
    orders = {True: [_DAY_FIRST], False: [_MONTH_FIRST], None: [_DAY_FIRST, _MONTH_FIRST]}
    tries = [[_date(cell, order) for cell in column.cells] for order in orders[dayfirst]]
    whole = [dates for dates in tries if None not in dates]
    if not whole:
        i = max(dates.index(None) for dates in tries)
        if not re.search(r"\d{4}", column.cells[i]) and re.search(r"\d", column.cells[i]):
            raise column.fault(
                i, 'has no four-digit year. Give its form, as in date_format="%d/%m/%y".'
            )
        raise column.fault(
            i, "is not a date, or has its day and month in another order than the rest."
        )
    for i, (one, other) in enumerate(zip(whole[0], whole[-1], strict=True)):
        if one != other:
            raise column.fault(
                i,
                f"is ambiguous, and no other date settles it. Pass dayfirst=True if it means "
                f"{one:%d %B}, or dayfirst=False if it means {other:%d %B}.",
            )
    return [date for date in whole[0] if date]


def _parse(text: str, form: str) -> datetime | None:
    if not re.search("%[YyGcx]", form):  # newer Pythons will not supply a year themselves
        text, form = f"{text};1900", f"{form};%Y"
    try:
        return _universal(datetime.strptime(text, form))
    except (ValueError, re.error):
        return None


def _universal(date: datetime) -> datetime:
    return date.astimezone(UTC).replace(tzinfo=None) if date.tzinfo else date


def _date(cell: str, order: str) -> datetime | None:
    parts = _PARTS.fullmatch(cell)
    day, clock = parts.groups() if parts else (cell, "")
    day = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", day)
    day = re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b|(?<=[a-z]{3})[a-z]+", "", day)
    day = re.sub(r"[-/., ]+", " ", day)
    date = next(filter(None, (_parse(day, form) for form in [order, *_FORMATS])), None)
    if date is None or not clock:
        return date
    try:
        time = pd.Timestamp(f"2000-01-01 {clock[1:]}").to_pydatetime(warn=False).timetz()
    except ValueError:
        return None
    return _universal(datetime.combine(date, time))


def to_times(dates: list[datetime], unit: str) -> pd.Index:
    """Count in calendar years, so that mid-2020 is 2020.5, or in days from the first date."""
    if unit == "days":
        start = min(dates).replace(hour=0, minute=0, second=0, microsecond=0)
        days = [(date - start) / timedelta(days=1) for date in dates]
        return pd.Index(days, name=f"Days since {start.date()}")
    years = []
    for date in dates:
        start = datetime(date.year, 1, 1)
        length = timedelta(days=start.replace(month=12, day=31).timetuple().tm_yday)
        years.append(date.year + (date - start) / length)
    return pd.Index(years, name="Year")
