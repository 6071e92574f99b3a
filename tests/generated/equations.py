"""Equations and inequalities, judged by substitution and by scanning the real line."""

from __future__ import annotations

import operator
from random import Random

from cases import RIGHT, UNSURE, WRONG, Family, Sample, fill, one_of
from trees import (
    NO_VALUE,
    PRECISE,
    Number,
    Point,
    Tree,
    Unevaluated,
    are_close,
    function,
    head,
    parts,
    value,
)
from zeros import zeros

REACH = 9  # Of the scan.
TINY = 1e-12  # What the scan leaves of a zero: it finds a double root to half the digits only.
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

LINE = one_of("x x+#c #r*x+#r #c-x #c*x+#r")
SQUARE = one_of("x^2+#c x^2+#r*x+#r #c-x^2 #l*#l")
SIDE = one_of("""
    #l #q #q/#l #l/#l 1/#l+1/#l (x^2-#n^2)/(x-#n) Sqrt(#l) Sqrt(#q) Sqrt(#l)+Sqrt(#l) Sqrt(#l)+#l
    Abs(#l) Abs(#q) Abs(#l)+Abs(#l) Abs(Abs(#l)+#r) Ln(#l) Ln(#q) Ln(#l)+Ln(#l) Ln(#l)-Ln(#l)
    Exp(#l) #n^#l Exp(2*x)+#r*Exp(x) 4^x+#r*2^x ArcTan(#l) ArcSin(#l) ArcCos(#l) Cosh(x) Tanh(#l)
    #l*#q #l*Sqrt(#l) #l*Ln(#l) #l*Exp(x) Ln(x)^2+#r*Ln(x) #z*x^2+#l #l^(1/3) Max(#l,#l)
""")
PERIODIC = one_of("""
    Sin(#l)==#r/3 Cos(#n*x)==#r/2 Tan(#n*x)==#c Sin(x)==Cos(#n*x) Sin(2*x)==#r*Sin(x) Tan(x)==Sin(x)
    #r*Sin(x)+#r*Cos(x)==#r Abs(Sin(x))==#r*Cos(x) Sin(x)^2+#r*Cos(x)==#r Sin(2*x)/Sin(x)==#r
    Sqrt(1-Cos(x))==Sin(x) Tan(x)*Cos(x)==#r Sin(x)+Sin(3*x)==0
""")


def make(draw: Random) -> str:
    chance = draw.random()
    if chance < 0.15:
        return fill(draw, "Solve(#p,x,n)", p=PERIODIC, l=LINE)
    relation = "==" if chance < 0.65 else draw.choice(["<", "<=", ">", ">="])
    problem = f"#s{relation}{draw.choice(['#c', '#c', '0', '#l', '#l', '#s'])}"
    if relation == "==" and draw.random() < 0.15:
        problem = f"{{{problem},x{draw.choice('<>')}#r}}"
    return fill(draw, f"Solve({problem},x)", s=SIDE, l=LINE, q=SQUARE)


def holds(condition: Tree, point: Point, only_real: bool) -> bool:
    """An equation may hold among complex numbers; an inequality only where every part is real."""
    name = head(condition)
    if name in ("And", "List"):
        return all(holds(part, point, only_real) for part in condition[1:])
    if name == "Or":
        return any(holds(part, point, only_real) for part in condition[1:])
    if condition in ("True", "False"):
        return condition == "True"
    if name not in RELATIONS:
        raise Unevaluated(name)
    try:
        for side in condition[1:]:
            for part in parts(side):
                if head(part) == "/" and abs(value(part[2], point)) < TINY:
                    return False
                if head(part) in ("Ln", "Tan") and not abs(value(part, point)) < 50 ** (
                    1 if head(part) == "Ln" else 10
                ):
                    return False
                if head(part) == "List":  # The coefficients of a RootOf.
                    continue
                if (only_real or name != "==") and abs(value(part, point).imag) > 1e-15:
                    return False
        left, right = value(condition[1], point), value(condition[2], point)
    except NO_VALUE:
        return False
    # A cube root of a rounded zero is not as small as that zero.
    if are_close(left, right, 1e-11):
        return name in ("==", "<=", ">=")
    return name == "!=" or name != "==" and bool(RELATIONS[name](left.real, right.real))


def members(answer: Tree, point: Point) -> list[Number]:
    """The roots that the answer names, of its families too."""
    turns = range(-12 * REACH, 12 * REACH) if "n" in parts(answer) else [0]
    found = []
    for root in answer[1:]:
        for n in turns:
            try:
                found.append(value(root[2], {**point, "n": n}))
            except NO_VALUE:
                pass
    return [x for x in found if len(turns) == 1 or abs(x) <= REACH + 1]


def judge_roots(problem: Tree, answer: Tree, sample: Sample) -> str:
    roots = members(answer, sample.point)
    # With parameters, a root need only hold for some of their values.
    if "a" not in parts(problem) and not all(
        holds(problem, {**sample.point, "x": x}, False) for x in roots
    ):
        return WRONG
    equation = problem[1] if head(problem) == "List" else problem
    for x in zeros(["-", *equation[1:]], sample.point, -REACH, REACH, PRECISE):
        if holds(problem, {**sample.point, "x": x}, True) and not any(
            are_close(x, root, 1e-6) for root in roots
        ):
            return WRONG
    return RIGHT


def is_too_close(relation: Tree, point: Point) -> bool:
    """Whether the sides differ by less than `holds` can see, here and nearby, as Tanh(20) and 1."""
    if head(relation) not in RELATIONS:
        return False
    gap = function(["-", *relation[1:]], "x", point)
    return bool(0 < abs(gap(point["x"])) < 1e-10 and abs(gap(point["x"] + 0.01)) < 1e-10)


def judge_set(problem: Tree, answer: Tree, sample: Sample) -> str:
    grid = [PRECISE.mpf(k) / 6 for k in range(-4 * REACH, 4 * REACH, 1)]
    for x in grid + [x * PRECISE.e for x in grid[::3]]:
        point = {**sample.point, "x": x}
        claimed = any(holds(member, point, True) for member in answer[1:])
        if claimed != holds(problem, point, True) and not is_too_close(problem, point):
            # An equation holds among complex values too, where this scan does not look.
            return UNSURE if claimed and holds(problem, point, False) else WRONG
    return RIGHT


def cancels(problem: Tree, point: Point) -> bool:
    """Whether arithmetic may drop a part, and with it its domain, before Solve sees the problem."""
    point = {**point, "x": 0.372}
    return any(
        head(part) == "-" and len(part) == 3 and head(part[1]) == head(part[2]) == "Ln"
        and are_close(value(part[1], point), value(part[2], point))
        for part in parts(problem)
    )


def judge(call: Tree, answer: Tree, sample: Sample) -> str:
    if head(answer) != "List":
        raise Unevaluated(head(answer))
    problem = call[1]
    if cancels(problem, sample.point):
        return UNSURE
    is_equation = any(head(part) == "==" for part in parts(problem))
    are_roots = all(head(item) == "==" and "x" not in parts(item[2]) for item in answer[1:])
    return (judge_roots if is_equation and are_roots else judge_set)(problem, answer, sample)


FAMILY = Family(make, judge)
