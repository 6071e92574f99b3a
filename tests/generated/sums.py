"""Sums and products, judged by adding up their terms."""

from __future__ import annotations

from random import Random

from cases import RIGHT, UNSURE, WRONG, Family, Sample, fill, one_of
from trees import NO_VALUE, PRECISE, Function, Number, Tree, are_close, function, is_finite, value

LINE = one_of("k k k+#n 2*k+1 2*k-1 k+#c k-#n 3*k+#r")
FINITE = one_of("""
    #l^#n #l*#l #l*#c^k #l*(-1)^k 1/(#l*#l) 1/(k*(k+#n)) #c^k #r^(2*k)*#l Bin(n,k) Bin(n,k)*#l
    Bin(n,k)*#c^k Bin(n,k)^2 (-1)^k*Bin(n,k)/#l Bin(n,k)*Bin(n+#n,k) Bin(k+#n,k) k*k! Ln(#l)
    Sin(#r*k) Cos(Pi*k)*#l If(IsOdd(k),#l,0) (n-k)*#l Abs(k-#n) (1+#z)^k 1/#l Floor(k/2)
""")
INFINITE = one_of("""
    1/#l^#n 1/(#l*#l) 1/(#l*#l*#l) (-1)^k/#l (-1)^k/#l^2 (-1)^k/(#l*#l) 1/(k^2+#c) #l/(k^2+#n)
    #c^k #l*#c^k #c^k/#l #c^k/k! #l*#c^k/k! #c^k/(2*k)! (-1)^k*#c^k/(2*k+1)! (-1)^k*#l (1+#z)^k
    Ln(1+#r/k^2) Ln(#l/#l) If(IsOdd(k),1/#l^2,0) Cos(Pi*k)/#l 1/k^a Exp(#c*k) Bin(2*k,k)/#n^(2*k)
    1/#l-1/#l Sin(k)/#n^k 1/Sqrt(#l)
""")
FACTOR = one_of("#l #l/#l 1+#r/k 1+#r/k^2 1-1/#l^2 #c*#l #c^k #l*#l/#l^2 (k^3-1)/(k^3+1)")


def make(draw: Random) -> str:
    low = draw.choice(["0", "1", "1", "1", "2", "3"])
    high = draw.choice(["n", "n", "n-1", "2*n"])
    template = draw.choice(
        [
            f"Sum(k,{low},{high},#f)",
            f"Sum(k,{low},{high},#f)",
            f"Sum(k,{low},Infinity,#i)",
            f"Sum(k,{low},Infinity,#i)",
            f"Factorize(k,{low},{high},#p)",
            f"Factorize(k,{low},Infinity,#p)",
        ]
    )
    return fill(draw, template, f=FINITE, i=INFINITE, p=FACTOR, l=LINE)


def judge_finite(problem: Tree, answer: Tree, sample: Sample) -> str:
    combine = PRECISE.fsum if problem[0] == "Sum" else PRECISE.fprod
    for n in (4, 5, 8):
        point = {**sample.point, "n": n}
        term = function(problem[4], "k", point)
        low, high = (int(value(end, point)) for end in problem[2:4])
        total = combine(term(PRECISE.mpf(k)) for k in range(low, high + 1))
        claimed = PRECISE.nan if answer == "Undefined" else function(answer, "", point)(0)
        if not are_close(total, claimed) and (is_finite(total) or is_finite(claimed)):
            return WRONG
    return RIGHT


def diverges(term: Function, low: int) -> bool:
    """By a pole, by terms that do not vanish, or by pairs of terms no smaller than 1/k."""
    if not all(is_finite(term(PRECISE.mpf(k))) for k in range(low, 30)):
        return True
    far, farther = PRECISE.mpf(10) ** 4, PRECISE.mpf(10) ** 8
    single = [abs(term(k)) + abs(term(k + 1)) for k in (far, farther)]
    paired = [abs(term(k) + term(k + 1)) * k for k in (far, farther)]
    return any(late > 1e-12 and late > 0.9 * early for early, late in (single, paired))


def series(term: Function, low: int, method: str) -> Number:
    """In pairs, which makes an alternating series smooth, and after its irregular beginning."""
    start = low + 20
    try:
        with PRECISE.workdps(15):
            tail = PRECISE.nsum(
                lambda j: term(start + 2 * j) + term(start + 2 * j + 1),
                [0, PRECISE.inf],
                method=method,
                maxterms=80,
            )
    except NO_VALUE:
        return PRECISE.nan
    return tail + PRECISE.fsum(term(PRECISE.mpf(k)) for k in range(low, start))


def judge_infinite(problem: Tree, answer: Tree, sample: Sample) -> str:
    claimed = PRECISE.nan if answer == "Undefined" else function(answer, "", sample.point)(0)
    is_product = problem[0] == "Factorize"
    term = function(["Ln", problem[4]] if is_product else problem[4], "k", sample.point)
    low = int(problem[2])
    if diverges(term, low):
        if not is_finite(claimed) or is_product and claimed == 0:
            return RIGHT
        return WRONG if sample.is_assumed else UNSURE
    estimates = []
    for method in ("richardson+shanks", "levin"):
        total = series(term, low, method)
        estimates.append(PRECISE.exp(total) if is_product else total)
        if are_close(estimates[-1], claimed):
            return RIGHT
    return WRONG if are_close(estimates[0], estimates[1], 1e-9) else UNSURE


def has_gap(problem: Tree, sample: Sample) -> bool:
    """Whether a term is undefined only as k/k is at 0. Arithmetic cancels that before any sum."""
    term = function(problem[4], "k", {**sample.point, "n": 8})
    indices = map(PRECISE.mpf, range(int(problem[2]), 9))
    return any(not is_finite(term(k)) and abs(term(k + 1e-12)) < 10 for k in indices)


def judge(problem: Tree, answer: Tree, sample: Sample) -> str:
    found = (judge_infinite if problem[3] == "Infinity" else judge_finite)(problem, answer, sample)
    return UNSURE if found == WRONG and has_gap(problem, sample) else found


FAMILY = Family(make, judge)
