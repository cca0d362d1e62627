"""What the messages of Python and NumPy mean, in words for a beginner."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    """What to tell a student about an error."""

    text: str
    has_correction: bool = False  # it says what to write instead, so no repair is sought


# Each key is a pattern to look for in a message, and the first that is found wins. Its value
# must be true whatever led to the error. {0}, {1} are the groups of the pattern.
_MEANINGS = {
    r"for \^|bitwise_xor": "Python writes a power as **, not ^.",
    r"local variable '(\w+)'": "{0} is used before this function has given it a value.",
    r"only integers, slices|indices must be integers(?: or slices)?, not str": (
        "an array or a list is indexed by position, with a whole number as in V[0], "
        "and not by a label or a decimal."
    ),
    r"indices must be integers or slices, not tuple": (
        "a plain list takes one index at a time. Write [i][j], or make it an np.array."
    ),
    r"indices must be integers|cannot be interpreted as an integer": (
        "a position or a count must be a whole number, of type int, and this is not."
    ),
    r"index (-?\d+) is out of bounds.* size (\d+)": (
        "there are {1} items, so there is no position {0}. Python counts from 0."
    ),
    r"index out of range": "this asks for a position past the end. Python counts from 0.",
    r"too many indices": "this gives the array more indices than it has dimensions.",
    r"'(?:function|method|builtin_function_or_method|numpy.ufunc)' object is not subscr": (
        "a function takes round brackets, not square ones."
    ),
    r"'(?:int|float|numpy.float64)' object is not (?:subscr|iter)|index to scalar"
    r"|non-iterable (?:int|float|numpy.float64)|type '(?:int|float|numpy.float64)' has no len": (
        "this treats a single number as if it were a list of them."
    ),
    r"too many values to unpack \(expected (\d+)": (
        "there are {0} names here, and more values than that to put in them."
    ),
    r"not enough values to unpack \(expected (\d+), got (\d+)": (
        "there are {0} names here, and only {1} values to put in them."
    ),
    r"multiply sequence|can only concatenate|operand type.*'(?:list|tuple)'": (
        "this does arithmetic with a plain list or tuple, which does not work number by "
        "number. An np.array does."
    ),
    r"operand type.*'(?:function|method|numpy.ufunc|Labelled|builtin_function_or_method)'"
    r"|not supported between.*'(?:function|method|builtin_function_or_method)'": (
        "this uses a function as if it were a number. Call it, with its arguments in "
        "round brackets."
    ),
    r"'NoneType'": "something here is None, which is what a function gives if it has no `return`.",
    r"truth value of an? ": (
        "`if`, `and`, `or`, `max` and the like need one True or False, and here they get a "
        "whole array. Join arrays with & or |, each comparison in brackets, or reduce one "
        "with np.all or np.any."
    ),
    r"(?:length-1|size-1|0-dimensional) arrays": (
        "this function takes one number, and is given an array. NumPy's own take arrays."
    ),
    r"broadcast together with shapes (\S+) (\S+)|from shape (\S+) into shape (\S+)": (
        "arrays of shapes {0} and {1} cannot be paired off number by number."
    ),
    r"^matmul: |not aligned": "the sizes in this matrix product do not fit together.",
    r"inhomogeneous|element with a sequence": (
        "one of these items is a list or an array, where a single number is needed."
    ),
    r"is not in list": (
        "`.index` looks for an exact match, and a computed number is seldom exact. Look for "
        "the nearest."
    ),
    r"invalid value encountered in (?:scalar )?divide": "this divides zero by zero.",
    r"by zero": "this divides by zero, or takes the logarithm of zero.",
    r"math domain error|expected a (?:positive|nonnegative) input|encountered in (?:log|sqrt)": (
        "this takes the root or the logarithm of a number that is below zero, or zero."
    ),
    r"not supported between.*complex": "complex numbers have no order. Their sizes, abs(z), do.",
    r"must have different signs": (
        "brentq needs one end where the function is above zero and one where it is below."
    ),
    r"cannot assign to field": (
        "a frozen model cannot be changed, or store "
        "anything. For working, use a plain name."
    ),
    r"maximum recursion depth": "this function calls itself, and never stops doing so.",
    r"forgot a comma": (
        "two things stand side by side. Between them should come a comma or an operator, or "
        "else they are text, which needs quotes."
    ),
    r"return arrays must be": "NumPy's functions such as np.log take one argument, and no base.",
    r"invalid (?:decimal|imaginary) literal": "a product needs its *, as in 2 * N.",
    r"(\S+)\(\) takes (?:from \d+ to )?(\d+) positional arguments? but (\d+)": (
        "{0} is defined with {1} argument(s), and is called with {2}. (For a method, "
        "both counts include `self`, which must come first in its `def`.)"
    ),
    r"(\S+)\(\) missing \d+ required .*?: (.*)": "{0} is called with nothing for {1}.",
}


def meaning_of(message: str) -> str:
    """Put an error's message in plain words, or give "" if it is not a familiar one."""
    for pattern, meaning in _MEANINGS.items():
        found = re.search(pattern, message)
        if found:
            groups = [group for group in found.groups() if group]
            return meaning.format(*groups)
    return ""
