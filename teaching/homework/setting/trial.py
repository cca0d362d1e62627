"""Trying a master's own solutions against its tests; and `coursework check`."""

from ..collecting.inbox import Cell
from ..running.plan import Step, Work, steps
from ..running.runner import Limits, Result, run_all
from .master import PARAMETERS, Master, Numbers, find
from .stripping import strip

_MOST_PROBLEMS = 3  # in one message


def model_plan(
    master: Master, numbers: Numbers, used: Numbers | None = None, solved: bool = True
) -> list[Step]:
    """Plan to mark the master's own solutions, as if a student had handed them in.

    The tests go by `numbers`. The solutions are worked from those too, or from `used`, as
    by a student who copied. Unless `solved`, every answer is left blank instead.
    """
    issued = {part.key: part.source for part in master.parts}
    issued[PARAMETERS] = master.parameter_cell("trial", used or numbers)
    work = Work()
    if solved:
        for part in master.parts:
            if part.role in ("answer", "written") and part.is_code:
                work.inside[part.key].append(Cell(is_code=True, source=part.source))
    else:
        for part, cell in zip(master.parts, strip(master).cells, strict=True):
            if part.role in ("answer", "written"):
                issued[part.key] = cell.source
    return steps(master, issued, work, master.parameter_cell("trial", numbers))


def _shortfall(master: Master, result: Result) -> str:
    """Say what went wrong in a run of the solutions, or "" if nothing did."""
    if result.failure:
        return result.failure
    problems = []
    for cell in result.cells.values():
        problems += cell["errors"]
    for part in master.graded:
        test = result.tests.get(part.key)
        if test and test["mark"] < part.points:
            problems.append(f"{part.key}: {test['message']}")
    return " ".join(problems[:_MOST_PROBLEMS])


def require_full_marks(master: Master, numbers: dict[str, Numbers], limits: Limits) -> None:
    """Refuse a master whose own solutions fail with any of these students' numbers."""
    plans = {id_: model_plan(master, own) for id_, own in numbers.items()}
    for id_, result in run_all(plans, limits, "Trying the model answers"):
        problem = _shortfall(master, result)
        if problem:
            values = ", ".join(f"{name} = {value}" for name, value in numbers[id_].items())
            raise master.error(
                f"its own solutions fail for {id_!r}, whose numbers are {values}. {problem}"
            )


def _mark(result: Result, key: str) -> float:
    """Return what a test gave, which is 0 if it never ran."""
    return result.tests.get(key, {}).get("mark", 0)


def _print_table(master: Master, blank: Result, copies: list[Result]) -> None:
    """Show what each test gives to a blank notebook, and how many copies earn something."""
    print(f"{'test':<24}{'marks':>6}{'left blank':>12}{'copies accepted':>18}")
    for part in master.graded:
        if part.role == "test":
            accepted = [copy for copy in copies if _mark(copy, part.key) > 0]
            share = f"{len(accepted)} of {len(copies)}"
            print(
                f"{part.key:<24}{part.points:>6g}{_mark(blank, part.key):>12g}{share:>18}"
            )


def check(set_or_path: str, students: int, limits: Limits) -> None:
    """Try a master on made-up ids: solved, left blank, and copied from a neighbour."""
    master = Master(find(set_or_path))
    secret = "check"
    plans = {"blank": model_plan(master, master.numbers(secret, "0"), solved=False)}
    # There is one extra, so that the last student has a neighbour too.
    numbers = [master.numbers(secret, str(n)) for n in range(students + 1)]
    require_full_marks(master, {str(n): numbers[n] for n in range(students)}, limits)
    print(f"The solutions earn full marks for all {students} id(s).")

    for n in range(students):
        plans[f"copy {n}"] = model_plan(master, numbers[n], used=numbers[n + 1])
    results = dict(run_all(plans, limits, "Trying blank and copied answers"))
    blank = results.pop("blank")
    _print_table(master, blank, copies=list(results.values()))
    unearned = [key for key, test in blank.tests.items() if test["mark"]]
    if unearned:
        raise master.error(f"an answer left blank earns marks in {', '.join(unearned)}.")
