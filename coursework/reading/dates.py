"""Read dates, and turn them into the plain numbers that a model needs for its times."""

import calendar
import re
from datetime import UTC, datetime, timedelta

import pandas as pd

from .cells import CLOCK, DURATION, Column
from .refusals import Options, Refusal

_DAY_AND_CLOCK = re.compile(rf"(.*?)({CLOCK})", re.IGNORECASE)
_WEEK = re.compile(r"(?i)(\d{4})-?W(\d\d?)")  # 2020-W09
_ONLY_SHORT_NUMBERS = re.compile(r"\D*(\d\d?\b\D*)+")  # 25/03/20, 25 March
_COMPACT = re.compile(r"^(\d{4})(\d\d)(\d\d)$")  # 20200325
_ENDINGS = re.compile(r"(?i)(?<=\d)(st|nd|rd|th)\b|(?<=[a-z]{3})[a-z]+")  # 25(th) Mar(ch)
_SAYS_MINUTES = re.compile(r"(?i)(?<!:)\bmm?:ss|\bmin")  # mm:ss or min, but not hh:mm:ss
_FIELD = re.compile(r"\d+|[A-Za-z]{3,}")  # a day, month or year
# The likely orders of day, month and year, by the number of fields
_ORDERS = {1: ["m"], 2: ["dm", "md", "my"], 3: ["dmy", "mdy", "ymd"]}
# The formats tried on a date, once its fields are set apart by single spaces
_DAY_FIRST = "%d %m %Y"
_MONTH_FIRST = "%m %d %Y"
_FORMATS = ["%Y %m %d", "%Y %m", "%m %Y"]
_FORMATS += ["%d %b %Y", "%b %d %Y", "%b %Y", "%Y %b %d", "%Y %b"]  # with the month by name


def to_dates(
    column: Column, dayfirst: bool | None, date_format: str | None
) -> list[datetime]:
    """Read a column of dates. One such as 25/03/2020 settles the order for the rest."""
    if date_format is not None:
        return _dates_in_format(column, date_format)
    weeks = [week for week in map(_WEEK.fullmatch, column.cells) if week]
    if len(weeks) == len(column.cells):
        return _week_starts([(int(week[1]), int(week[2])) for week in weeks], column)
    return _dates_in_either_order(column, dayfirst)


def _dates_in_format(column: Column, date_format: str) -> list[datetime]:
    dates = [parse(cell, date_format) for cell in column.cells]
    if None in dates:
        raise column.fault(dates.index(None), f"is not a date of the form {date_format}.")
    return [date for date in dates if date]


def _dates_in_either_order(column: Column, dayfirst: bool | None) -> list[datetime]:
    """Try the day first and the month first, as `dayfirst` allows. Both may work if they agree."""
    orders = {True: [_DAY_FIRST], False: [_MONTH_FIRST], None: [_DAY_FIRST, _MONTH_FIRST]}
    complete = []
    failed_rows = []
    for order in orders[dayfirst]:
        dates = [_date(cell, order) for cell in column.cells]
        if None in dates:
            failed_rows.append(dates.index(None))
        else:
            complete.append([date for date in dates if date])
    if not complete:
        raise _not_a_date(
            column, max(failed_rows)
        )  # the order that got further is likelier
    if len(complete) == 2:
        _refuse_disagreement(column, day_first=complete[0], month_first=complete[1])
    return complete[0]


def _not_a_date(column: Column, i: int) -> Refusal:
    if _ONLY_SHORT_NUMBERS.fullmatch(column.cells[i]):
        cause = "has no four-digit year."
    else:
        cause = "is not a date, or has its day and month in another order than the rest."
    return column.fault(i, cause, forms(column.cells))


def _refuse_disagreement(
    column: Column, day_first: list[datetime], month_first: list[datetime]
) -> None:
    for i, (one, other) in enumerate(zip(day_first, month_first, strict=True)):
        if one != other:
            raise column.fault(
                i,
                "is ambiguous, and no other date settles it.",
                {
                    f"If it means {one:%d %B}": {"dayfirst": True},
                    f"If it means {other:%d %B}": {"dayfirst": False},
                },
            )


def _week_starts(weeks: list[tuple[int, int]], column: Column) -> list[datetime]:
    """Date each (year, week). Weeks begin on Monday, or on Sunday if a week 53 shows that."""
    for first_day in (calendar.MONDAY, calendar.SUNDAY):
        dates = [
            _week_one(year, first_day) + timedelta(weeks=week - 1) for year, week in weeks
        ]
        in_its_year = [
            week > 0 and date < _week_one(year + 1, first_day)
            for date, (year, week) in zip(dates, weeks, strict=True)
        ]
        if all(in_its_year):
            return dates
    raise column.fault(in_its_year.index(False), "is not a week of that year.")


def _week_one(year: int, first_day: int) -> datetime:
    """Find the start of a year's first week, which is the one that holds 4 January."""
    fourth = datetime(year, 1, 4)
    return fourth - timedelta(days=(fourth.weekday() - first_day) % 7)


def forms(cells: list[str]) -> dict[str, Options]:
    """Offer each likely `date_format` under which all of these are dates."""
    example = cells[0]
    day, _ = _day_and_clock(example)
    offers = {}
    for order in _ORDERS.get(len(_FIELD.findall(day)), []):
        for month_code in "mbB":  # 03, Mar or March
            form = _format_like(example, order, month_code)
            date = parse(example, form)
            if date and all(parse(cell, form) for cell in cells):
                meaning = f"{date:%d %B} {date.year}" if "y" in order else f"{date:%d %B}"
                offers[f"If {example!r} is {meaning}"] = {"date_format": form}
                break
    return offers


def _format_like(example: str, order: str, month_code: str) -> str:
    """Write the format of `example`, if its fields are in this order.

    >>> _format_like("25/Mar/20 9:30", "dmy", "b")
    '%d/%b/%y %H:%M'
    """
    day, clock = _day_and_clock(example)
    has_century = re.search(r"\d{4}", day)
    codes = {"d": "%d", "m": f"%{month_code}", "y": "%Y" if has_century else "%y"}

    form, *separators = _FIELD.split(day.replace("%", "%%"))
    for field, separator in zip(order, separators, strict=True):
        form += codes[field] + separator
    clock = re.sub(r"\d+:\d+:\d+", "%H:%M:%S", clock)
    clock = re.sub(r"\d+:\d+", "%H:%M", clock)
    return form + clock


def parse(text: str, form: str) -> datetime | None:
    """Read a date in a `strptime` format; None if it does not fit. With no year, it is 1900."""
    has_year = re.search("%[YyGcx]", form)
    if not has_year:  # newer Pythons will not supply one themselves
        text = f"{text};1900"
        form = f"{form};%Y"
    try:
        return _without_zone(datetime.strptime(text, form))
    except (ValueError, re.error):
        return None


def _without_zone(date: datetime) -> datetime:
    """Convert a date that has a time zone to UTC, so that it compares with those that lack one."""
    return date.astimezone(UTC).replace(tzinfo=None) if date.tzinfo else date


def _day_and_clock(cell: str) -> tuple[str, str]:
    """Part the day from any time of day, which keeps the space or T before it."""
    parts = _DAY_AND_CLOCK.fullmatch(cell)
    return (parts[1], parts[2]) if parts else (cell, "")


def _date(cell: str, order: str) -> datetime | None:
    """Read a date in any known form. `order` is the format for one such as 03/04/2020."""
    day, clock = _day_and_clock(cell)
    date = _midnight(day, order)
    if date is None or not clock:
        return date
    try:
        on_any_day = pd.Timestamp(f"2000-01-01 {clock[1:]}")
        time = on_any_day.to_pydatetime(warn=False).timetz()
    except ValueError:
        return None
    return _without_zone(datetime.combine(date, time))


def _midnight(day: str, order: str) -> datetime | None:
    """Read a date with no time of day, by reducing "25th March, 2020" to "25 Mar 2020"."""
    day = _COMPACT.sub(r"\1 \2 \3", day)
    day = _ENDINGS.sub("", day)
    day = re.sub(r"[-/., ]+", " ", day)
    for form in [order, *_FORMATS]:
        if date := parse(day, form):
            return date
    return None


def to_hours(column: Column) -> list[float]:
    """Read times since a start. 1:30 is an hour and a half, unless the file shows otherwise."""
    some_have_seconds = any(cell.count(":") == 2 for cell in column.cells)  # 59:00, 1:00:00
    short_is_minutes = some_have_seconds or bool(_SAYS_MINUTES.search(column.name))
    times: list[float] = []
    for i, cell in enumerate(column.cells):
        duration = DURATION.fullmatch(cell)
        if not duration:
            raise column.fault(i, "is not a time such as 0:15:00, as the others are.")
        time = _in_hours(duration, short_is_minutes)
        # As from 23:00 to 01:00. A return to an earlier time is only another series starting.
        falls_back = bool(times) and time + 12 < times[-1] < 24
        if falls_back and time not in times:
            raise column.fault(
                i, "looks like a clock that has passed midnight. Add the dates."
            )
        times.append(time)
    return times


def _in_hours(duration: re.Match[str], short_is_minutes: bool) -> float:
    """Add up a match of `DURATION`. A short one, such as 1:30, may be minutes and seconds."""
    days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
    is_short = duration[4] is None
    if is_short and short_is_minutes:
        hours, minutes, seconds = 0, hours, minutes
    return 24 * days + hours + minutes / 60 + seconds / 3600


def to_times(dates: list[datetime], unit: str) -> pd.Index:
    """Count in calendar years, so that mid-2020 is 2020.5, or in days from the first date."""
    if unit == "days":
        start = min(dates).replace(hour=0, minute=0, second=0, microsecond=0)
        days = [(date - start) / timedelta(days=1) for date in dates]
        return pd.Index(days, name=f"Days since {start.date()}")
    years = []
    for date in dates:
        start = datetime(date.year, 1, 1)
        length = timedelta(days=366 if calendar.isleap(date.year) else 365)
        years.append(date.year + (date - start) / length)
    return pd.Index(years, name="Year")
