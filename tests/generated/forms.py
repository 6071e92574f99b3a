"""Rewritings of nested expressions, judged by their values at real points.

Ln(Exp(z)) is left out. Automatic arithmetic makes it z wherever z looks real, as it was released,
and that is wrong where z has a logarithm or root of a negative number in it.
"""

from __future__ import annotations

from random import Random

from cases import RIGHT, UNSURE, WRONG, Family, Sample, fill, one_of
from trees import PRECISE, Tree, are_close, function, is_finite

POINTS = ("0.3719", "1.618", "-0.8147", "-2.7303")
# Powers of one base share a kernel, whose meaning changes as new denominators are met.
SHARED = one_of("Exp(x/#n) x^(1/#n) 2^(x/#n)")
POWER = one_of("""
    x #c Exp(x) Exp(x/#n) Exp(-#n*x) Exp(#r) Sqrt(x) x^(1/3) x^(#r/2) 2^x 2^(x/#n) 6^x Sqrt(#n)
    2^(1/3) Sqrt(x^2) Abs(x) Sin(x) Cos(x) Sin(x/2) Cos(2*x) Cosh(x) Sinh(x/#n) Ln(x) I
""")
INNER = one_of("#p #p+#r #p+#p #p*#p #p/#p #r-#p")
CALL = one_of("""
    #p #i Sqrt(#i) Sqrt(#i) #i^(1/3) #i^(3/2) Ln(#i) Ln(#i) Exp(#i) Sin(#i) Cos(#i) Cosh(#i)
    Abs(#i) 2^#i Exp(Ln(#i)/#n) Sqrt(#i^2)
""")
WHOLE = one_of("""
    #f-#f #f*#f+#f #f/#f+#f (#f+#f)^2 #f^2-#f+#p 1/(#f+#f) (#f+#p)*(#f-#p)
    Sqrt(#e+1)*Sqrt(#e+1)+#e Ln(#e+1)-Ln(#e+1)+#p Sin(#e)/Sin(#e)*#f
""")


def make(draw: Random) -> str:
    name = draw.choice(["Simplify", "Simplify", "Together", "Form'Tidy"])
    return name + fill(draw, WHOLE(draw), p=POWER, e=SHARED, i=INNER, f=CALL)


def judge(problem: Tree, answer: Tree, sample: Sample) -> str:
    given, claimed = (function(tree, "x", sample.point) for tree in (problem[1], answer))
    verdict = UNSURE
    for x in map(PRECISE.mpf, POINTS):
        # Beside a cut or a pole, rounding decides the value; other digits then give another.
        values = []
        for digits in (40, 55, 70, 85):
            with PRECISE.workdps(digits):
                values.append((given(x), claimed(x) if answer != "Undefined" else PRECISE.nan))
        if not all(are_close(before, values[0][0]) for before, _ in values):
            continue
        if any(are_close(before, after) for before, after in values):
            verdict = RIGHT
        elif is_finite(values[0][1]) or answer == "Undefined":
            return WRONG
    return verdict


FAMILY = Family(make, judge)
