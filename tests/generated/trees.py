"""Expressions as nested lists, and their values by mpmath."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import mpmath  # type: ignore[import-untyped]

Tree = str | list[Any]  # An atom, or a head and its arguments.
Number = Any
Context = Any
Point = Mapping[str, Number]
Function = Callable[[Number], Number]

FAST: Context = mpmath.fp
PRECISE: Context = mpmath.mp
PRECISE.dps = 40

NO_VALUE = (ArithmeticError, ValueError)

NAMES = {
    "Sqrt": "sqrt",
    "Exp": "exp",
    "Ln": "ln",
    "Sin": "sin",
    "Cos": "cos",
    "Tan": "tan",
    "Sinh": "sinh",
    "Cosh": "cosh",
    "Tanh": "tanh",
    "Sign": "sign",
    "Floor": "floor",
    "Ceil": "ceil",
    "Re": "re",
    "Im": "im",
    "Arg": "arg",
    "Gamma": "gamma",
    "!": "factorial",
    "Bin": "binomial",
    "Zeta": "zeta",
    "Erf": "erf",
    "Erfc": "erfc",
    "PolyGamma": "psi",
}
# The context of doubles lacks these, or has other conventions on their cuts.
PRECISE_NAMES = {
    "ArcSin": "asin",
    "ArcCos": "acos",
    "ArcTan": "atan",
    "ArcSinh": "asinh",
    "ArcCosh": "acosh",
    "ArcTanh": "atanh",
    "Erfi": "erfi",
    "LnGamma": "loggamma",
    "LambertW": "lambertw",
    "PolyLog": "polylog",
    "BesselJ": "besselj",
    "BesselI": "besseli",
    "BesselY": "bessely",
    "Coth": "coth",
    "Cot": "cot",
}
CONSTANTS = {"Pi": "pi", "gamma": "euler", "Catalan": "catalan", "Infinity": "inf", "I": "j"}


class Unevaluated(Exception):
    """A part has no numerical meaning: the answer is, or contains, a call that was declined."""


def head(tree: Tree) -> str:
    return "" if isinstance(tree, str) else str(tree[0])


def parts(tree: Tree) -> Iterator[Tree]:
    yield tree
    if not isinstance(tree, str):
        for argument in tree[1:]:
            yield from parts(argument)


def root_of(coefficients: list[Number], index: Number) -> Number:
    roots = PRECISE.polyroots(coefficients[::-1], maxsteps=400, extraprec=400)
    roots.sort(key=lambda z: (round(float(z.real), 12), z.imag))
    return roots[int(index) - 1]


def operation(name: str, context: Context) -> Callable[..., Number]:
    def on_axis(z: Number) -> Number:
        """Doubles have a negative zero, which would choose the lower side of a cut."""
        return z.real if z.imag == 0 else z

    def power(base: Number, exponent: Number) -> Number:
        whole = exponent.imag == 0 and abs(exponent) < 1e6 and exponent.real == int(exponent.real)
        return base ** int(exponent.real) if whole else context.power(on_axis(base), exponent)

    arithmetic: dict[str, Callable[..., Number]] = {
        "+": lambda a, b: a + b,
        "-": lambda a, b=None: -a if b is None else a - b,
        "*": lambda a, b: a * b,
        "/": lambda a, b: a / b,
        "^": power,
        "Abs": abs,
        "Max": max,
        "Min": min,
        "Complex": lambda a, b: a + context.j * b,
        "List": lambda *items: list(items),
        "RootOf": root_of,
        "HarmonicNumber": lambda n, m=1: context.fsum(
            context.mpf(k) ** -m for k in range(1, int(n) + 1)),
        "IsOdd": lambda n: int(n) % 2 == 1,
    }
    if name in arithmetic:
        return arithmetic[name]
    if name in NAMES:
        return lambda *zs: getattr(context, NAMES[name])(*map(on_axis, zs))
    if name in PRECISE_NAMES:
        return lambda *zs: context.convert(getattr(PRECISE, PRECISE_NAMES[name])(*zs))
    raise Unevaluated(name)


def compiled(tree: Tree, context: Context) -> Callable[[Point], Number]:
    if head(tree) == "If":  # The branch that is not taken may have no value.
        test, yes, no = (compiled(argument, context) for argument in tree[1:])
        return lambda point: yes(point) if test(point) else no(point)
    if not isinstance(tree, str):
        apply = operation(tree[0], context)
        arguments = [compiled(argument, context) for argument in tree[1:]]
        return lambda point: apply(*[argument(point) for argument in arguments])
    if tree in CONSTANTS:
        return lambda _: +getattr(context, CONSTANTS[tree])
    if not tree[0].isalpha():
        return lambda _: context.mpf(tree)

    def variable(point: Point) -> Number:
        if tree not in point:
            raise Unevaluated(tree)
        return point[tree]

    return variable


def value(tree: Tree, point: Point, context: Context = PRECISE) -> Number:
    return compiled(tree, context)({name: context.convert(z) for name, z in point.items()})


def function(tree: Tree, name: str, point: Point, context: Context = PRECISE) -> Function:
    """The expression as a function of one variable, which gives NaN where it has no value."""
    code = compiled(tree, context)
    fixed = {key: context.convert(z) for key, z in point.items()}

    def at(z: Number) -> Number:
        try:
            return code({**fixed, name: z})
        except NO_VALUE:
            return context.nan

    return at


def is_finite(z: Number) -> bool:
    return bool(abs(z) < FAST.inf)


def are_close(a: Number, b: Number, tolerance: float = 1e-7) -> bool:
    return is_finite(a) and is_finite(b) and abs(a - b) <= tolerance * max(1, abs(a), abs(b))
