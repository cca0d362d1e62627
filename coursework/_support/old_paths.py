"""Keep `from coursework.stability import equilibria`, and the like, working."""

import importlib.abc
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each folder, and the released modules that are now in it, as `name` or `old:new`.
_FOLDERS = {
    "_support": "decoding guards shipped storing",
    "analysis": "chance:gillespie exclusion:exclusion_time leslie markov "
    "portraits:phase_portraits stability:equilibria",
    "cli": "workspace",
    "display": "style widgets:sliders",
    "fitting": "observations parameters search",
    "grid": "britain charts:plots compiling:numba_path growth:stepping landscape "
    "pace:step_size tracing:recording",
    "reading": "data:course_data",
    "homework.collecting": "inbox matching roster",
    "homework.reporting": "marks prose report scripts",
    "homework.running": "plan runner shell worker",
    "homework.setting": "master records release stripping student_copy trial",
}
MOVED = {
    f"{('coursework.' + folder).rpartition('.')[0]}.{name.split(':')[0]}": (
        f"coursework.{folder}.{name.split(':')[-1]}"
    )
    for folder, names in _FOLDERS.items()
    for name in names.split()
}


class OldPaths(importlib.abc.Loader):
    """An import hook that answers an old name with the very module that has the new one."""

    def find_spec(self: Any, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])


def old_attribute(name: str) -> Any:
    """Serve `coursework.stability` after a plain `import coursework`."""
    if f"coursework.{name}" not in MOVED:
        raise AttributeError(f"module 'coursework' has no attribute {name!r}")
    return importlib.import_module(f"coursework.{name}")


sys.meta_path.insert(0, OldPaths())
