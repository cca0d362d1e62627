"""Trying a master's own solutions against its tests; and `coursework check`."""

from ..collecting.inbox import Cell
from ..running.plan import Step, Work, steps
from ..running.runner import Limits, Result, run_all
from .master import Master, Numbers, find
from .stripping import strip


def model_plan(
    master: Master, numbers: Numbers, used: Numbers | None = None, solved: bool = True
) -> list[Step]:
    """Plan to mark the master's solutions against `numbers`, when worked from `used`."""
    issued = {part.key: part.source for part in master.parts}
    issued["parameters"] = master.parameter_cell("trial", used or numbers)
    work = Work()
    if solved:
        for part in master.parts:
            if part.role in ("answer", "written") and part.is_code:
                work.inside[part.key].append(Cell(True, part.source))
    else:
        for part, cell in zip(master.parts, strip(master).cells, strict=True):
            if part.role in ("answer", "written"):
                issued[part.key] = cell.source
    return steps(master, issued, work, master.parameter_cell("trial", numbers))


def _shortfall(master: Master, result: Result) -> str:
    errors = [error for cell in result.cells.values() for error in cell["errors"]]
    lost = [
        f"{part.key}: {test['message']}"
        for part in master.graded
        if (test := result.tests.get(part.key)) and test["mark"] < part.points
    ]
    return result.failure or " ".join((errors + lost)[:3])


def require_full_marks(master: Master, numbers: dict[str, Numbers], limits: Limits) -> None:
    """Refuse a master whose own solutions fail with any of these students' numbers."""
    plans = {id_: model_plan(master, own) for id_, own in numbers.items()}
    for id_, result in run_all(plans, limits, "Trying the model answers"):
        if problem := _shortfall(master, result):
            raise master.error(
                f"its own solutions fail for {id_!r}, whose numbers are "
                f"{', '.join(f'{k} = {v}' for k, v in numbers[id_].items())}. {problem}"
            )


def check(set_or_path: str, students: int, limits: Limits) -> None:
    """Try a master on made-up ids: solved, left blank, and copied from a neighbour."""
    master = Master(find(set_or_path))
    blank = model_plan(master, master.numbers("check", "0"), solved=False)
    numbers = [master.numbers("check", str(n)) for n in range(students + 1)]
    require_full_marks(master, {str(n): numbers[n] for n in range(students)}, limits)
    print(f"The solutions earn full marks for all {students} id(s).")

    plans = {n: model_plan(master, numbers[n], numbers[n + 1]) for n in range(students)}
    results = dict(run_all({-1: blank, **plans}, limits, "Trying blank and copied answers"))
    print(f"{'test':<24}{'marks':>6}{'left blank':>12}{'copies accepted':>18}")
    for part in (part for part in master.graded if part.role == "test"):
        marks = {n: r.tests.get(part.key, {}).get("mark", 0) for n, r in results.items()}
        copied = f"{sum(marks[n] > 0 for n in plans)} of {students}"
        print(f"{part.key:<24}{part.points:>6g}{marks[-1]:>12g}{copied:>18}")
    if free := [key for key, test in results[-1].tests.items() if test["mark"]]:
        raise master.error(f"an answer left blank earns marks in {', '.join(free)}.")
