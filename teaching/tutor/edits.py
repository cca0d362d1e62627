"""The small edits that undo a slip of the pen, each with what a tutor would say of it.

Two different edits can mend one answer. So the likelier kinds are tried first, and the
others claim no more than was seen: "it comes right if ...".
"""

import ast
import copy
import itertools
import re
from collections.abc import Callable, Iterator, Sequence

Edits = Iterator[tuple[str, str]]  # the new text of a node, and the advice
Kind = Callable[[ast.AST, Sequence[str]], Edits]

_SYMBOLS: dict[type, tuple[str, int]] = {  # and how tightly each binds
    ast.BitOr: ("|", 0),
    ast.BitXor: ("^", 0),
    ast.BitAnd: ("&", 0),
    ast.Add: ("+", 1),
    ast.Sub: ("-", 1),
    ast.Mult: ("*", 2),
    ast.Div: ("/", 2),
    ast.FloorDiv: ("//", 2),
    ast.MatMult: ("@", 2),
    ast.Pow: ("**", 3),
}
_MISTYPED = {
    ("*", "@"): "`*` multiplies entry by entry, and the matrix product is `@`",
    ("@", "*"): "`@` is the matrix product, and `*` multiplies entry by entry",
    ("//", "/"): "`//` rounds down to a whole number, and plain division is `/`",
    ("|", "&"): "`|` keeps what passes either test, and `&` what passes both",
    ("&", "|"): "`&` keeps what passes both tests, and `|` what passes either",
}
_VERBS = {
    "+": "add",
    "-": "subtract",
    "*": "multiply by",
    "/": "divide by",
    "**": "raise to",
}
_LOOK_ALIKE = [
    "log log10 log2 exp",
    "sum mean cumsum cumprod prod",
    "min max",
    "minimum maximum",
    "argmin argmax",
    "ceil floor round int",
    "sin cos",
    "any all",
    "real imag",
    "loc iloc",
    "zeros ones empty",
]
_REDUCTIONS = {
    "_np.array({})": "if `{}` is copied into a new np.array",
    "_np.abs({})": "if you take the size of `{}`, with abs",
    "_np.sum({})": "if `{}` is added up",
    "_np.min({})": "with only the smallest of `{}`",
    "_np.max({})": "with only the largest of `{}`",
}
_STEPS = {
    "_np.sqrt({})": "with the square root of `{}`",
    "_np.square({})": "if `{}` is squared",
    "_np.log({})": "with the logarithm of `{}`",
    "_np.exp({})": "with e to the power of `{}`",
    "_np.ceil({})": "if `{}` is rounded up",
    "_np.maximum({}, 0)": "if `{}` is kept from going below zero",
    "1 - {}": "if `{}` is taken from 1",
}
_RUNNING = {
    "_np.cumsum({})": "with a running total of `{}`",
    "_np.transpose({})": "if the rows and columns of `{}` change over",
}


def text(node: ast.AST) -> str:
    """Give a node as the student wrote it, if that was noted."""
    return getattr(node, "written", None) or ast.unparse(node)


def number(node: ast.AST) -> float | None:
    value = node.value if isinstance(node, ast.Constant) else None
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def _sides(node: ast.AST) -> tuple[str, str, str]:
    """Split a piece of arithmetic at its last operator. Anything else has none."""
    if isinstance(node, ast.BinOp) and type(node.op) in _SYMBOLS:
        return text(node.left), _SYMBOLS[type(node.op)][0], text(node.right)
    return "", "", ""


def _is_value(node: ast.AST) -> bool:
    kinds = ast.BinOp, ast.Call, ast.Subscript, ast.Attribute, ast.Name, ast.UnaryOp
    return isinstance(node, kinds) and not isinstance(getattr(node, "ctx", 0), ast.Store)


def _opened(node: ast.AST) -> tuple[str, ast.expr] | None:
    """Split f(x), or x.f(), into a template and its x."""
    if isinstance(node, ast.Call) and not node.keywords:
        if len(node.args) == 1:
            return text(node.func) + "(@@)", node.args[0]
        if not node.args and isinstance(node.func, ast.Attribute):
            return f"(@@).{node.func.attr}()", node.func.value
    return None


def prints(node: ast.AST, names: Sequence[str]) -> Edits:
    call = node.value if isinstance(node, ast.Expr) else None
    if isinstance(call, ast.Call) and text(call.func) == "print":
        for shown in [*ast.walk(call), ast.Tuple(call.args)][1:]:
            if isinstance(shown, ast.expr):
                yield (
                    f"return {ast.unparse(shown)}",
                    "`print` only shows a value: `return` it",
                )


def returns(node: ast.AST, names: Sequence[str]) -> Edits:
    if isinstance(node, ast.Expr):
        yield f"return {text(node.value)}", "this is worked out, but not returned"
    if isinstance(node, ast.Assign):
        name = text(node.targets[0])
        yield f"{text(node)}\nreturn {name}", f"`{name}` is worked out, but not returned"


def statements(node: ast.AST, names: Sequence[str]) -> Edits:
    if isinstance(node, ast.Assign):
        name, value = text(node.targets[0]), text(node.value)
        for symbol, verb in [("+", "add to"), ("*", "multiply")]:
            yield (
                f"{name} = {name} {symbol} ({value})",
                f"this replaces `{name}`, and should {verb} it",
            )
        yield f"{value} = {name}", "the name that is to be set goes on the left"
    if isinstance(node, ast.For | ast.While | ast.If) and len(node.body) > 1:
        shorter = copy.copy(node)
        *shorter.body, last = node.body
        advice = (
            f"`{text(last).splitlines()[0]}` is indented so far that it is part of this"
        )
        yield f"{text(shorter)}\n{text(last)}", advice


def signs(node: ast.AST, names: Sequence[str]) -> Edits:
    left, symbol, right = _sides(node)
    if symbol in ("+", "-"):
        yield (
            f"({left}) {'+-'[symbol == '+']} ({right})",
            f"check the sign before `{right}`",
        )
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield text(node.operand), f"check the minus sign in `{text(node)}`"


def later_signs(node: ast.AST, names: Sequence[str]) -> Edits:
    """Supply a minus that was lost, or not carried through a bracket, or across an equals sign."""
    if _is_value(node) or number(node):
        yield f"-({text(node)})", f"check the sign of `{text(node)}`"
    parts = [_joined([part]) for part in _chain(node)]
    for i in (i for i, part in enumerate(parts) if part in ("+", "-")):
        rest = [{"+": "-", "-": "+"}.get(part, part) for part in parts[i:]]
        yield _joined([*parts[:i], *rest]), f"check each sign in `{_joined(parts[i:])}`"


def operations(node: ast.AST, names: Sequence[str]) -> Edits:
    left, symbol, right = _sides(node)
    if symbol in ("-", "/", "@"):
        yield (
            f"({right}) {symbol} ({left})",
            f"it comes right with `{text(node)}` the other way round",
        )
    for other in {"*": "/+", "/": "*-", "+": "*", "-": "/", "**": "*"}.get(symbol, ""):
        advice = (
            f"it comes right if you {_VERBS[other]} `{right}`, "
            f"where you now {_VERBS[symbol]} it"
        )
        yield f"({left}) {other} ({right})", advice


def symbols(node: ast.AST, names: Sequence[str]) -> Edits:
    """Python's way of writing something, for a mathematician's."""
    left, symbol, right = _sides(node)
    if symbol == "^":
        yield text(node).replace("^", "**"), "Python writes a power as **, not ^"
    for (typed, meant), advice in _MISTYPED.items():
        if typed == symbol:
            yield f"({left}) {meant} ({right})", advice
    if (symbol, right) == ("*", "2"):
        yield f"({left}) ** 2", "`*` multiplies, and a power is `**`"
    if (symbol, right) == ("**", "2"):
        yield f"({left}) @ ({left})", "`** 2` squares each entry. The matrix product is `@`"
    if isinstance(node, ast.List) and len(node.elts) == 1:
        yield (
            text(node.elts[0]),
            "square brackets make a list. For grouping, use round ones",
        )
    if isinstance(node, ast.Compare) and _sides(node.left)[1] in ("&", "|"):
        advice = (
            "& and | are worked out before a comparison is. Put each comparison in brackets"
        )
        yield re.sub(r"([&|])", r") \1 (", f"({text(node)})"), advice
    if isinstance(node, ast.Compare) and len(node.ops) == 1:
        for other in ("<", "<=", ">", ">=", "==", "!="):
            changed = f"({text(node.left)}) {other} ({text(node.comparators[0])})"
            yield changed, f"check the comparison in `{text(node)}`"
    if isinstance(node, ast.BoolOp):
        other = " or " if isinstance(node.op, ast.And) else " and "
        yield (
            other.join(f"({text(v)})" for v in node.values),
            "check the choice of `and` or `or`",
        )
    if isinstance(node, ast.Call) and node.args:
        called = text(node.func)
        yield called, f"`{called}` is already the value, so it needs no brackets after it"
        yield f"({called}) * ({text(node.args[0])})", f"a * is missing after `{called}`"


def functions(node: ast.AST, names: Sequence[str]) -> Edits:
    if isinstance(node, ast.Call | ast.Attribute):
        old = text(node.func if isinstance(node, ast.Call) else node)
        owner, dot, name = old.rpartition(".")
        for other in next((f.split() for f in _LOOK_ALIKE if name in f.split()), []):
            new = text(node).replace(old, f"{owner}.{other}" if dot else f"_np.{other}", 1)
            own = f"Python's own `{name}` goes row by row, and `np.{name}` takes a whole array"
            yield new, own if other == name else f"this needs `{other}`, not `{name}`"


def numpy_traps(node: ast.AST, names: Sequence[str]) -> Edits:
    if isinstance(node, ast.Call):
        called, inside = text(node.func), ", ".join(map(text, node.args))
        if called in ("np.max", "np.min") and len(node.args) == 2:
            advice = (
                f"{called} takes its second argument for an axis. "
                f"Plain {called[3:]} compares two numbers"
            )
            yield f"{called[3:]}({inside})", advice
        if called == "np.array":
            advice = "an array made of whole numbers can hold nothing else. Add dtype=float"
            yield f"np.array({inside}, dtype=float)", advice
            yield f"np.array([{inside}])", "np.array takes one list, in square brackets"


def order(node: ast.AST, names: Sequence[str]) -> Edits:
    field = "args" if isinstance(node, ast.Call) else "elts"
    items = getattr(node, field, [])
    for i, j in itertools.combinations(range(len(items)), 2):
        swapped, moved = copy.copy(node), [*items]
        moved[i], moved[j] = items[j], items[i]
        setattr(swapped, field, moved)
        advice = f"`{text(items[i])}` and `{text(items[j])}` are in each other's places"
        yield ast.unparse(swapped), advice
    if (outer := _opened(node)) and (inner := _opened(outer[1])):
        turned = inner[0].replace("@@", outer[0].replace("@@", text(inner[1])))
        yield turned, f"the two steps in `{text(node)}` are taken in the wrong order"


def _chain(node: ast.AST, binding: int = 0) -> list[str | list[str]]:
    """List the operands and operators as written. A bracketed sum is a list within it."""
    if not (isinstance(node, ast.BinOp) and type(node.op) in _SYMBOLS):
        return [text(node)]
    symbol, own = _SYMBOLS[type(node.op)]
    parts = [*_chain(node.left, own), symbol, *_chain(node.right, own + (symbol != "**"))]
    return [[_joined([part]) for part in parts]] if own < binding else parts


def _joined(parts: Sequence[str | list[str]]) -> str:
    return " ".join(p if isinstance(p, str) else f"({' '.join(p)})" for p in parts)


def brackets(node: ast.AST, names: Sequence[str]) -> Edits:
    """Add a pair of brackets, or one on each side of a /; or remove a pair, or move it."""
    written, advice = _chain(node), f"it comes right with other brackets in `{text(node)}`"
    opened = [
        [*written[:i], *part, *written[i + 1 :]]
        for i, part in enumerate(written)
        if isinstance(part, list)
    ]
    for parts in [written, *opened] if len(written) > 2 else []:
        yield _joined(parts), advice
        for i, j in itertools.combinations(range(0, len(parts), 2), 2):
            before, within, after = (
                _joined(parts[:i]),
                parts[i : j + 1],
                _joined(parts[j + 1 :]),
            )
            yield f"{before} ({_joined(within)}) {after}", advice
            for k in (k for k, part in enumerate(within) if part == "/"):
                top, bottom = _joined(within[:k]), _joined(within[k + 1 :])
                yield f"{before} ({top}) / ({bottom}) {after}", advice


def call_brackets(node: ast.AST, names: Sequence[str]) -> Edits:
    """Close a function's bracket later, or sooner."""
    parts, advice = _chain(node), f"check what is inside the brackets in `{text(node)}`"
    for i, j in itertools.combinations(range(0, len(parts), 2), 2):
        if isinstance(call := parts[i], str) and call.endswith(")"):
            before, more, after = map(
                _joined, (parts[:i], parts[i + 1 : j + 1], parts[j + 1 :])
            )
            for start in (call[:-1], call.replace("(", "((", 1)):
                yield f"{before} {start} {more}) {after}", advice
    if (outer := _opened(node)) and (inside := _sides(outer[1]))[1]:
        left, right = (outer[0].replace("@@", side) for side in inside[::2])
        yield f"{left} {inside[1]} ({inside[2]})", advice
        for symbol in dict.fromkeys([inside[1], "/"]):
            yield f"{left} {symbol} {right}", advice


def wrong_names(node: ast.AST, names: Sequence[str]) -> Edits:
    old = text(node)
    if isinstance(node, ast.Name | ast.Attribute) or number(node) is not None:
        stored = isinstance(getattr(node, "ctx", None), ast.Store)
        for name in names:
            if stored and not name.startswith("self."):
                continue
            if name == f"self.{old}":
                yield (
                    name,
                    f"plain `{old}` is not the one that the object keeps. That is `{name}`",
                )
            else:
                yield name, f"it comes right with `{name}` in place of `{old}`"


def extras(node: ast.AST, names: Sequence[str]) -> Edits:
    left, symbol, right = _sides(node)
    if symbol:
        yield left, f"it comes right without `{text(node).partition(left)[2].lstrip(') ')}`"
    if symbol in ("+", "-", "*"):
        yield (
            f"{'-' * (symbol == '-')}({right})",
            f"it comes right without `{left} {symbol}`",
        )
    if isinstance(node, ast.Call) and node.args:
        yield text(node.args[0]), f"it comes right without `{text(node.func)}`"
    if isinstance(node, ast.Attribute):
        yield text(node.value), f"it comes right without `.{node.attr}`"
    if isinstance(node, ast.Subscript):
        yield text(node.value), f"`{text(node)}` takes only a part, and all of it is needed"


def decimal_points(node: ast.AST, names: Sequence[str]) -> Edits:
    if value := number(node):
        for factor in (10, 0.1, 100, 0.01):
            yield (
                f"({value * factor})",
                f"check the decimal point, or the zeros, in {text(node)}",
            )


def numbers(node: ast.AST, names: Sequence[str]) -> Edits:
    if (value := number(node)) is not None:
        for change in (1, -1, 2, -2) if isinstance(value, int) else ():
            yield f"({value + change})", f"check the number {text(node)}"
    if isinstance(node, ast.Subscript):
        whole, place = (
            text(node.value),
            ast.unparse(node.slice).removeprefix("(").removesuffix(")"),
        )
        for other in (f"{place} + 1", f"{place} - 1"):
            yield f"({whole})[{other}]", f"the position in `{text(node)}` is out by one"
        for other in (f":, {place}", place.removeprefix(":, ")):
            yield (
                f"({whole})[{other}]",
                f"check whether `{text(node)}` should be a row or a column",
            )
        for other in ("0", "-1"):
            yield f"({whole})[{other}]", f"`{text(node)}` picks out the wrong part"
    if (call := _opened(node)) and call[0] == "range(@@)":
        for other in ("- 1", "+ 1"):
            yield (
                f"range({text(call[1])} {other})",
                f"`{text(node)}` goes round once too {'often' if '-' in other else 'seldom'}",
            )


def lengths(node: ast.AST, names: Sequence[str]) -> Edits:
    for name in names if (number(node) or 0) > 2 else ():
        for length in (f"len({name})", f"len({name}) - 1"):
            yield length, f"{text(node)} suits only one length of `{name}`"


def _wrapped(node: ast.AST, wrappings: dict[str, str]) -> Edits:
    for wrapping, advice in wrappings.items() if _is_value(node) else ():
        yield (
            wrapping.format(f"({text(node)})"),
            f"it comes right {advice.format(text(node))}",
        )


def missing_reductions(node: ast.AST, names: Sequence[str]) -> Edits:
    return _wrapped(node, _REDUCTIONS)


def missing_steps(node: ast.AST, names: Sequence[str]) -> Edits:
    return _wrapped(
        node, _STEPS | (_RUNNING if isinstance(node, ast.Name | ast.List) else {})
    )


def wrong_factors(node: ast.AST, names: Sequence[str]) -> Edits:
    left, symbol, right = _sides(node)
    for name, other in itertools.product(names, "*/") if symbol in ("*", "/") else ():
        advice = f"it comes right with `{other} {name}` in place of `{symbol} {right}`"
        yield f"({left}) {other} {name}", advice


def wrong_parts(node: ast.AST, parts: Sequence[str]) -> Edits:
    """Put a part of a right answer in this one's place, to narrow down where the fault is."""
    for part in parts if _is_value(node) else ():
        yield part, f"it can be put right by changing `{text(node)}` alone"


def missing_factors(node: ast.AST, names: Sequence[str]) -> Edits:
    if _is_value(node) or number(node) is not None:
        old = text(node)
        for name in [*names, "2", "(2 * np.pi)"]:
            yield (
                f"({old}) * {name}",
                f"it comes right if `{old}` is multiplied by `{name}`",
            )
            yield f"({old}) / {name}", f"it comes right if `{old}` is divided by `{name}`"
    left, symbol, right = _sides(node)
    if symbol == "/" and isinstance(node, ast.BinOp) and _sides(node.left)[1] == "*":
        first, _, second = _sides(node.left)
        yield (
            f"({first}) * ({right}) / ({second})",
            f"`{second}` over `{right}` is upside down",
        )


def missing_terms(node: ast.AST, names: Sequence[str]) -> Edits:
    if _is_value(node) or number(node) is not None:
        for name in [*names, "1"]:
            old = text(node)
            yield f"({old}) + {name}", f"it comes right if `{name}` is added to `{old}`"
            yield f"({old}) - {name}", f"it comes right if `{name}` is taken from `{old}`"


def _compared(node: ast.AST) -> list[ast.expr]:
    """Give the two things that a node tests for being equal, or nearly, if it does."""
    if isinstance(node, ast.Call) and text(node.func).endswith(("close", "array_equal")):
        return node.args[:2]
    if isinstance(node, ast.Compare):
        if isinstance(node.ops[0], ast.Eq | ast.NotEq):
            return [node.left, node.comparators[0]]
        if (size := _opened(node.left)) and "abs" in size[0] and _sides(size[1])[1] == "-":
            return [
                part for part in ast.iter_child_nodes(size[1]) if isinstance(part, ast.expr)
            ]
    return []


def tolerances(node: ast.AST, names: Sequence[str]) -> Edits:
    """For a student's own test, which is too strict. It is in none of the lists below."""
    if sides := _compared(node):
        unlike = isinstance(getattr(node, "ops", [0])[0], ast.NotEq | ast.Gt | ast.GtE)
        close = "_np.allclose({}, {}, 1e-2, 1e-6)".format(*map(text, sides))
        yield (
            "not " * unlike + close,
            "this is too exact: its two sides differ, but by under 1%",
        )


def verdicts(node: ast.AST, names: Sequence[str]) -> Edits:
    """For a student's own test, to find which part of it gives the verdict."""
    if _compared(node) or isinstance(node, ast.Compare):
        yield (
            f"not ({text(node)})",
            f"it is `{text(node)}` that decides so. Print its two sides",
        )


SLIPS: list[Kind] = [
    statements,
    functions,
    numpy_traps,
    symbols,
    order,
    brackets,
    call_brackets,
]
"""So few that one which mends even a round number is hardly a coincidence."""

LIKELY: list[Kind] = [
    *SLIPS,
    extras,
    signs,
    operations,
    wrong_names,
    decimal_points,
    numbers,
    missing_reductions,
]
EVERY: list[Kind] = [
    *SLIPS,
    extras,
    decimal_points,
    signs,
    operations,
    later_signs,
    wrong_names,
    missing_reductions,
    wrong_factors,
    missing_factors,
    missing_steps,
    numbers,
    lengths,
    missing_terms,
    wrong_parts,
]
NOTHING_BACK: list[Kind] = [prints, returns, *SLIPS]

LONG_SHOTS = {missing_reductions, wrong_factors, missing_steps, missing_terms, wrong_parts}
"""These are reported only if they mend the whole answer."""

FROM_INPUTS = {wrong_factors, missing_factors, missing_terms}
"""These bring in arguments and constants, and not the student's own working."""
