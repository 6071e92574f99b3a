"""Limits, judged by the values ever closer to the point."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from cases import RIGHT, UNSURE, WRONG, Family, Sample, fill, one_of
from trees import PRECISE, Function, Number, Tree, are_close, function, is_finite, value

SMALL = one_of("x x #c*x x^2 Sin(#c*x) x+x^2 Tan(x) x^3 Abs(x) Ln(1+x) #z+x")
VANISHING = one_of("""
    #s #s 1-Cos(#s) Exp(#s)-1 Sqrt(1+#s)-1 ArcTan(#s) ArcSin(#s) Sinh(#s) x-Sin(x) Tan(x)-x
    Ln(Cos(x)) #n^x-1 (1+x)^#c-1 Erf(#s) Gamma(1+x)-1 Sqrt(x^2) #z+#s
""")
AT_ZERO = one_of("""
    #v/#v #v/#v (#v-#v)/x^#n #v*#v/#v 1/#v-1/#v (1+#v)^(1/#v) Abs(x)^#v #v*Ln(Abs(x)) Exp(#c/#v)
    ArcTan(#c/#v) #v*Sin(1/x) Sin(1/#v) Sign(#v) Floor(#r+#v) Floor(#v/#v) ArcSinh(#v/#v)
    Sqrt(#r+I*#s) Ln(#r+I*#s) (#r+I*#s)^(1/3) x*Gamma(x) Gamma(x)-1/x x*Zeta(1+x) 1/(1+Exp(1/#s))
    Abs(x)^a Cos(#v/#v) Max(#v/#v,#r) Tan(Pi/2+#s)*#v Erf(1/#v)
""")
LARGE = one_of("""
    x #c*x+#r x^2+#c*x Sqrt(x^2+#c*x) Exp(#c*x) Ln(x) x*Ln(x) #n^x x^a Sqrt(x) Cosh(x) Ln(1+Exp(x))
    x+Sin(x) (x^3+#r*x^2)^(1/3) #z*x^2+x Abs(x+#r)
""")
AT_INFINITY = one_of("""
    #g/#g #g/#g #g-#g (#g+#g)/#g (1+#c/#g)^x #g^(1/x) ArcTan(#g) x*(ArcTan(#g)-Pi/2) Sin(#c*x)/#g
    #g*Sin(1/#g) #g*Sin(x) Tanh(#g) Ln(#g)/Ln(#g) Gamma(x+#r)/(Gamma(x)*x^#r) a^x Erf(#g)
    x*Exp(x^2)*Erfc(x) Sqrt(x+Sqrt(x))-Sqrt(x) (2+Sin(x))*#g Floor(x)/#g Cos(x)^2+Sin(x)^2+1/#g
""")


def make(draw: Random) -> str:
    side = draw.choice(["", "", ",Left", ",Right"])
    makers = {"s": SMALL, "v": VANISHING, "g": LARGE}
    chance = draw.random()
    if chance < 0.4:
        return f"Limit(x,Infinity) {fill(draw, AT_INFINITY(draw), **makers)}"
    body = fill(draw, AT_ZERO(draw), **makers)
    if chance < 0.9:
        return f"Limit(x,0{side}) {body}"
    point = draw.choice(["1", "Pi", "Sqrt(2)", "a"])
    moved = body.replace("Exp", "EXP").replace("Max", "MAX").replace("x", f"(x-{point})")
    return f"Limit(x,{point}{side}) {moved.replace('EXP', 'Exp').replace('MAX', 'Max')}"


def trend(f: Function, point: Number, side: int) -> tuple[str, Number]:
    """Whether the values settle, grow or wander, and the last of them."""
    distances = [PRECISE.sqrt(k) / PRECISE.mpf(10) ** (12 * k) for k in (2, 3, 5, 6, 7)]
    values = [f(point + side * h if is_finite(point) else 1 / h) for h in distances]
    last = values[-1]
    if not all(map(is_finite, values)):
        return "unknown", last
    if all(are_close(z, last, 1e-9) for z in values[2:]):
        return "settles", last
    if all(abs(z) > 1e3 * abs(y) and (z / y).real > 0 for y, z in pairwise(values) if y):
        return "grows", last
    steps = [(z - y).real for y, z in pairwise(values)]
    # A wave that dies out as slowly as 1/Ln(x) still takes smaller steps than these.
    return "wanders" if min(steps) < -0.05 and max(steps) > 0.05 else "unknown", last


def agrees(kind: str, last: Number, claimed: Number) -> bool:
    if kind == "settles":
        return are_close(last, claimed)
    # A complex infinity has no name of its own.
    return (
        kind == "grows"
        and PRECISE.isinf(claimed)
        and (abs(last.imag) > abs(last.real) / 1e9 or last.real * claimed.real > 0)
    )


def judge(problem: Tree, answer: Tree, sample: Sample) -> str:
    with PRECISE.workdps(700):  # Several orders of the distance may cancel.
        claimed = PRECISE.nan if answer == "Undefined" else function(answer, "", sample.point)(0)
        point = value(problem[2], sample.point)
        sides = {"Left": [-1], "Right": [1]}.get(
            str(problem[3]), [-1, 1] if is_finite(point) else [1]
        )
        f = function(problem[-1], "x", sample.point)
        trends = [trend(f, point, side) for side in sides]
        if any(kind == "unknown" for kind, _ in trends):
            return UNSURE
        if answer != "Undefined":
            if all(agrees(kind, last, claimed) for kind, last in trends):
                return RIGHT
            return UNSURE if PRECISE.isinf(claimed) and trends[0][0] == "wanders" else WRONG
        kind, last = trends[0]
        is_real = abs(last.imag) < abs(last.real) / 1e9
        limit = last if kind == "settles" else PRECISE.inf * PRECISE.sign(last.real)
        exists = all(agrees(*one, limit) for one in trends) and (kind == "settles" or is_real)
        return WRONG if exists else RIGHT


FAMILY = Family(make, judge)
