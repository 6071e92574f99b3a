"""Definite integrals, exact and numerical, judged by quadrature between their breaks."""

from __future__ import annotations

from random import Random

from cases import DECLINED, RIGHT, UNSURE, WRONG, Family, Sample, fill, one_of
from trees import (
    FAST,
    PRECISE,
    Context,
    Function,
    Number,
    Point,
    Tree,
    are_close,
    function,
    is_finite,
    value,
)
from zeros import breaks

REACH = 30  # Breaks on an infinite range are looked for this far out.

LINE = one_of("x x x+#c #c*x+#r #c-x #r*x")
SQUARE = one_of("x^2+#c x^2+#r*x+#r #c-x^2 #c*x^2+#r x^2+a^2")
POLYNOMIAL = one_of("#l #q #q #l*#l #l^2 #l*#q x^3+#r x^4+#r x^4+#r*x^2+#r x^3+#r*x+#r")
WAVE = one_of("Sin(x) Cos(x) Sin(#n*x) Cos(#n*x) Sin(x+#r) Cos(x/2)")
ALGEBRAIC = one_of("""
    1/#p #l/#p #q/#p 1/(#l+#z) Sqrt(#l) Sqrt(#q) 1/Sqrt(#l) 1/Sqrt(#q) #l*Sqrt(#l) #l/Sqrt(#q)
    1/(#l*Sqrt(#l)) #l^(1/3) #q^(3/2) Sqrt(#l^2) Sqrt(x^2+x^3) Sqrt(#l/#l) 1/(#c+Sqrt(x))
    Abs(#p) #l*Abs(#l) Sign(#q)*#l Abs(#l)/#l Max(#l,#q) Floor(#r*x)*#l 1/Sqrt(Abs(#l))
    Ln(#l) Ln(#q) #l*Ln(#l) Ln(Abs(#l)) Ln(x)^#n Ln(x)/Sqrt(x) 1/(x*Ln(x)) ArcTan(#l) ArcTan(1/#l)
    ArcSin(#l) #l*Exp(#c*x) 1/(Exp(x)+#c) Exp(1/x)/x^2 Exp(-Abs(#l)) Exp(x)/(Exp(2*x)+#r) x^a
    1/(I*x+#r) 1/(x+#r*I)^2 Sqrt(#r+I*x) Ln(#r+I*x) Abs(x+#r*I)^2 Cosh(#c*x)*#l 1/Sinh(#l)
""")
PERIODIC = one_of("""
    1/(#c+#w) 1/(#c+#r*#w)^2 #w/(#c+Cos(x)) 1/(#r*Sin(x)+#r*Cos(x)+#r) 1/(Cos(x)+#r*Sin(x))
    1/(#c+#w^2) Abs(#w) Abs(#c*#w) Abs(#w+#r) Sqrt(1+#w) Sqrt(1-#w) Sqrt(1-#w^2) #w^#n*#w #l*#w
    Tan(x)^#n x*Tan(x) Sign(#w)*#l Exp(#c*x)*#w Exp(I*x)*#w 1/(#r+Exp(I*x)) Exp(I*x)/(#r+Exp(I*x))
    Ln(Abs(Sin(x))) Ln(Sin(x)) Sqrt(Sin(x))*Cos(x) x*Sin(x)/(#n+Cos(x)^2) Max(Sin(x),Cos(x))
    1/(Sin(x)^4+Cos(x)^4) Sqrt(Abs(Sin(x)))^#n
""")
DECAYING = one_of("""
    1/#p #l/#p 1/#q^2 #q/(#q*#q) 1/(x^4+#r*x^2+#r) 1/(x^6+#n) Sqrt(x)/#p 1/(Sqrt(x)*#l) Ln(x)/#q
    x^#n*Exp(#c*x) x^#n*Exp(-#n*x) Exp(-#n*x)*#w Exp(#c*x^2) x^#n*Exp(-#n*x^2) Exp(-#l^2)
    Exp(-x)*Ln(x)^#n Exp(-Abs(#l)) Exp(-x)/Sqrt(x) x^#n/(Exp(x)-1) x/(Exp(x)+1) 1/Cosh(#c*x)
    x^a*Exp(-x) x^a/(1+x) 1/#q^(3/2) (Exp(-x)-Exp(-#n*x))/x Exp(-#n*x)*Sin(x)/x Exp(-x^2)*#w
    1/(x+#r*I)^2 ArcTan(x)/(x^2+#n) x^(1/3)/(1+x^2)^#n
""")
RANGES = {
    ALGEBRAIC: "0,1 0,1 -1,1 0,2 1,2 -2,3 -1,0 2,0 1/2,3 0,a -a,a a,2*a 1,a",
    PERIODIC: "0,Pi 0,2*Pi 0,Pi/2 -Pi,Pi 0,Pi/4 0,3*Pi Pi/2,2*Pi -1,4 0,a",
    DECAYING: "0,Infinity 0,Infinity -Infinity,Infinity 1,Infinity -Infinity,0 a,Infinity",
}


def make(draw: Random) -> str:
    integrand = draw.choice([ALGEBRAIC, ALGEBRAIC, PERIODIC, DECAYING])
    ends = draw.choice(RANGES[integrand].split())
    return fill(
        draw, f"Integrate(x,{ends}) #f", f=integrand, l=LINE, q=SQUARE, p=POLYNOMIAL, w=WAVE
    )


def growth(f: Function, end: Number, inwards: int) -> Number:
    """What the last stretch before an end contributes, if that does not die away; else 0."""
    near, nearer = PRECISE.mpf(10) ** -5, PRECISE.mpf(10) ** -10
    if is_finite(end):
        first, second = (f(end + inwards * h) * h for h in (near, nearer))
    else:
        first, second = (f(-inwards / h) / h for h in (near, nearer))
    return 0 if abs(second) < 1e-12 or abs(second) < 0.45 * abs(first) else second


def pieces(problem: Tree, point: Point, context: Context) -> list[Number]:
    low, high = sorted(value(end, point, context) for end in problem[2:4])
    near = (float(max(low, -REACH)), float(min(high, REACH)))
    inner = breaks(problem[4], point, *near, context)
    return [low, *inner, high]


def quadrature(problem: Tree, point: Point, context: Context) -> tuple[Number, Number]:
    """The value and an estimate of its error."""
    f = function(problem[4], "x", point, context)
    ends = pieces(problem, point, context)
    if not is_finite(ends[-1] - ends[0]):
        stops = [context.mpf(x) for x in (-9.7, -2.3, 0.1, 2.3, 9.7) if ends[0] < x < ends[-1]]
        ends = sorted(ends + stops)

    def regular(x: Number) -> Number:
        y = f(x)
        return y if is_finite(y) else 0  # A node has fallen on a singularity, or far out.

    total, error = context.quad(regular, ends, error=True, maxdegree=6)
    forwards = value(problem[2], point) <= value(problem[3], point)
    return (total if forwards else -total), error


def divergences(problem: Tree, point: Point) -> list[Number]:
    f = function(problem[4], "x", point)
    ends = pieces(problem, point, PRECISE)
    found = [growth(f, end, 1) for end in ends[:-1]] + [growth(f, end, -1) for end in ends[1:]]
    sign = 1 if value(problem[2], point) <= value(problem[3], point) else -1
    return [sign * size for size in found if size != 0]


def judge(problem: Tree, answer: Tree, sample: Sample) -> str:
    claimed = PRECISE.nan if answer == "Undefined" else function(answer, "", sample.point)(0)
    # Doubles settle most cases, and quickly.
    if is_finite(claimed):
        estimate, error = quadrature(problem, sample.point, FAST)
        if error < 1e-6 and are_close(estimate, claimed, 1e-6):
            return RIGHT
    wild = divergences(problem, sample.point)
    if wild:
        if is_finite(claimed):
            return WRONG if sample.is_assumed else UNSURE
        # Signs alternate far out on a wave, so they are compared only where they are sure.
        against = [size for size in wild if (size * PRECISE.sign(claimed)).real < 0]
        return WRONG if PRECISE.isinf(claimed) and against and sample.is_assumed else RIGHT
    estimate, error = quadrature(problem, sample.point, PRECISE)
    if are_close(estimate, claimed):
        return RIGHT
    return WRONG if error < 1e-10 else UNSURE


def judge_numerical(problem: Tree, answer: Tree, sample: Sample) -> str:
    return DECLINED if answer == "Undefined" else judge(problem, answer, sample)


def make_numerical(draw: Random) -> str:
    while "a" in (text := make(draw)).replace("Integrate", "").replace("Tan", "").replace(
        "Max", ""
    ):
        pass
    return f"N{text}"


EXACT = Family(make, judge)
NUMERICAL = Family(make_numerical, judge_numerical)
