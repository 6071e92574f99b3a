"""Where a function of a real variable vanishes or may be singular, found by scanning."""

from __future__ import annotations

from collections.abc import Iterator

from trees import FAST, Context, Function, Number, Point, Tree, function, head, parts

STEPS = 400


def dips(tree: Tree, point: Point, low: float, high: float) -> Iterator[tuple[float, float]]:
    """Short intervals in which the size of the expression has a minimum."""
    f = function(tree, "x", point, FAST)
    step = (high - low) / (STEPS - 2.3819)  # No simple number falls on the grid.
    grid = [low + step * (k - 1.1931) for k in range(STEPS + 1)]
    sizes = [abs(f(x)) for x in grid]
    for k in range(1, STEPS):
        before, size, after = sizes[k - 1 : k + 2]
        if size < before and size <= after and 2 * size < max(before, after):
            yield grid[k - 1], grid[k + 1]


def lowest(f: Function, low: Number, high: Number, context: Context) -> Number:
    """By golden sections."""
    ratio = (context.sqrt(5) - 1) / 2
    left, right = high - ratio * (high - low), low + ratio * (high - low)
    at_left, at_right = abs(f(left)), abs(f(right))
    for _ in range(5 * context.dps):
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - ratio * (high - low)
            at_left = abs(f(left))
        else:
            low, left, at_left = left, right, at_right
            right = low + ratio * (high - low)
            at_right = abs(f(right))
    return (low + high) / 2


def zeros(tree: Tree, point: Point, low: float, high: float, context: Context) -> list[Number]:
    f = function(tree, "x", point, context)
    found = (
        lowest(f, context.mpf(left), context.mpf(right), context)
        for left, right in dips(tree, point, low, high)
    )
    return [x for x in found if abs(f(x)) < context.mpf(10) ** (5 - context.dps)]


def critical(tree: Tree) -> Iterator[Tree]:
    """The expressions at whose zeros it may have a pole, a corner, a jump or a cut."""
    for part in parts(tree):
        name = head(part)
        if name == "/":
            yield part[2]
        elif name in ("Sqrt", "Ln", "^", "Abs", "Sign"):
            yield part[1]
            if "I" in parts(part[1]):
                yield ["Im", part[1]]
        elif name == "Tan":
            yield ["Cos", part[1]]
        elif name == "Floor":
            yield ["Sin", ["*", "Pi", part[1]]]
        elif name in ("Max", "Min"):
            yield ["-", part[1], part[2]]
        elif name in ("ArcSin", "ArcCos"):
            yield ["-", ["^", part[1], "2"], "1"]


def breaks(tree: Tree, point: Point, low: float, high: float, context: Context) -> list[Number]:
    """Sorted, and strictly inside the interval."""
    distinct = {repr(part): part for part in critical(tree) if "x" in parts(part)}
    found = sorted(x for part in distinct.values() for x in zeros(part, point, low, high, context))
    apart = [x for k, x in enumerate(found) if k == 0 or x - found[k - 1] > 1e-4]
    return [x for x in apart if low + 1e-4 < x < high - 1e-4]
