"""Read the numbers in an answer, in whatever reasonable form they come."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from ..support.arrays import Floats

LONGEST = 1000
SIGNS = str.maketrans({"×": "*", "·": "*", "÷": "/", "−": "-", "^": "**", ";": ","})
OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


class Blank(Exception):
    """The answer still has a ... in it."""


class Nothing(Exception):
    """The answer has a None in it."""


def numbers(answer: Any, shape: tuple[int | None, ...], form: str) -> Floats:
    """The answer as finite numbers of this shape; None stands for any length up to LONGEST.

    Anything else raises a ValueError that asks for `form`.
    """
    try:
        array = np.array(plain(_one_number(answer) if shape == () else answer))
    except (ValueError, TypeError, ArithmeticError):
        raise ValueError(f"Give {form}.") from None
    # Spare brackets do no harm, such as those of np.where's tuple or of a column.
    sizes = [size for size in array.shape if size != 1]
    if len(shape) == 1 and not sizes:
        sizes = [1]
    if len(sizes) != len(shape) or not all(
        0 < got <= LONGEST if wanted is None else got == wanted for got, wanted in zip(sizes, shape)
    ):
        raise ValueError(f"Give {form}.")
    if not np.all(np.abs(array) < 1e100):
        raise ValueError(f"Give {form}. Each number must be finite, and below 1e100 in size.")
    return array.reshape(sizes)


def two_lists(answer: Any) -> list[Floats]:
    """Two lists, of any lengths. One may be a bare number, since (6) looks like a list."""
    form = f"two lists of numbers, each with 1 to {LONGEST} entries"
    try:
        parts = plain(answer)
    except (ValueError, TypeError, ArithmeticError):
        raise ValueError(f"Give {form}.") from None
    if not isinstance(parts, list) or len(parts) != 2 or list not in map(type, parts):
        raise ValueError(f"Give {form}.")
    return [numbers(part, (None,), form) for part in parts]


def plain(answer: Any, depth: int = 4) -> Any:
    """The answer as a float, or as lists of floats at most `depth` deep."""
    if answer is ...:
        raise Blank
    if answer is None:
        raise Nothing
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(answer, str):
        return _evaluate(answer)
    if not isinstance(answer, Iterable):
        return float(answer)
    if depth == 0 or isinstance(answer, set | frozenset | Mapping | bytes):
        raise TypeError("not a list of numbers")
    if hasattr(answer, "__array__"):  # a DataFrame would yield its labels
        return plain(np.asarray(answer), depth)
    # One entry too many is enough to refuse a generator that never ends.
    return [plain(part, depth - 1) for part in islice(answer, LONGEST + 1)]


def _one_number(answer: Any) -> Any:
    """Where one number is wanted, "37,5" and "37 1/2" cannot be lists."""
    if not isinstance(answer, str):
        return answer
    text = re.sub(r"^([1-9]\d{0,2}),(\d{3})$", r"\1\2", answer.strip())
    text = re.sub(r"^(-?\d+),(\d+ ?%?)$", r"\1.\2", text)
    return re.sub(r"^(-?)(\d+) (\d+/\d+)$", r"\1(\2+\3)", text)


def _evaluate(text: str) -> Any:
    """Arithmetic, percentages and lists. Nothing in the text is ever run."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.List(elts=parts) | ast.Tuple(elts=parts):
                return [value(part) for part in parts]
            case ast.UnaryOp(op=op, operand=operand) if type(op) in OPERATORS:
                return OPERATORS[type(op)](float(value(operand)))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in OPERATORS:
                return OPERATORS[type(op)](float(value(left)), float(value(right)))
        raise ValueError("not arithmetic")

    text = re.sub(r"^[≈=$]\s*|(?<=[\d%)])\.$", "", text.translate(SIGNS).strip())
    text = re.sub(r"(?<=[\d)])\s*x\s*(?=[\d(.])", "*", text)
    text = re.sub(r",?\s+and\s+|(?<=[\d.%])\s+(?=[\d.])", ",", text)
    text = re.sub(r"([\d.]+)\s*%", r"(\1/100)", text)
    try:
        return value(ast.parse(text, mode="eval").body)
    except (SyntaxError, RecursionError):
        raise ValueError("not arithmetic") from None
