"""Matrices whose rank is hidden, judged by singular values and residuals."""

from __future__ import annotations

from random import Random

from cases import RIGHT, WRONG, Family, Sample, fill, one_of
from trees import (
    NO_VALUE,
    PRECISE,
    Number,
    Tree,
    Unevaluated,
    are_close,
    head,
    is_finite,
    parts,
    value,
)

TINY = 1e-20  # What rounding leaves of a zero.
ENTRY = one_of("#r #r #r #r #r 0 0 #c #z #r+#z Sqrt(2) a+#r Sin(a) Cos(a) I Exp(a)")
# Each pair of rows is proportional.
DEPENDENT = (
    "{Cos(a),1-Sin(a)},{1+Sin(a),Cos(a)}",
    "{Sqrt(2)+1,1},{1,Sqrt(2)-1}",
    "{Sqrt(5+2*Sqrt(6)),Sqrt(2)+Sqrt(3)},{1,1}",
    "{Sin(2*a),2*Cos(a)},{Sin(a),1}",
    "{Ln(8),Ln(2)},{3,1}",
    "{Cosh(a)+Sinh(a),1},{1,Exp(-a)}",
)


def make(draw: Random) -> str:
    name = draw.choice(["Rank", "Rank", "NullSpace", "Inverse", "Determinant", "EigenValues"])
    size = draw.choice([2, 2, 3] if name == "EigenValues" else [2, 3, 3, 4])
    rows = [[fill(draw, ENTRY(draw)) for _ in range(size)] for _ in range(size)]
    if draw.random() < 0.5:
        scale = fill(draw, ENTRY(draw))
        rows[-1] = [
            fill(draw, f"{scale}*{x}+#z" if draw.random() < 0.3 else f"{scale}*{x}")
            for x in rows[0]
        ]
    text = ",".join("{" + ",".join(row) + "}" for row in rows)
    return f"{name}({{{draw.choice(DEPENDENT) if draw.random() < 0.05 else text}}})"


def rank(matrix: Number) -> int:
    return sum(
        1 for size in PRECISE.svd_c(matrix * PRECISE.mpc(1), compute_uv=False) if size > TINY
    )


def is_right(name: str, matrix: Number, claimed: Number) -> bool:
    size = matrix.rows
    if name == "Rank":
        return bool(claimed == rank(matrix))
    if name == "Determinant":
        # mpmath's elimination stumbles over a column of zeros.
        return are_close(claimed, PRECISE.det(matrix) if rank(matrix) == size else 0)
    if name == "Inverse":
        return bool(PRECISE.norm(matrix * PRECISE.matrix(claimed) - PRECISE.eye(size)) < TINY)
    if name == "NullSpace":
        basis = PRECISE.matrix(claimed).T if claimed else None
        return len(claimed) == size - rank(matrix) and (
            basis is None or rank(basis) == len(claimed) and PRECISE.norm(matrix * basis) < TINY
        )
    # A multiple eigenvalue is known to a fraction of the digits only.
    expected = PRECISE.eig(matrix, right=False)
    return all(
        any(are_close(x, y, 1e-9) for y in others)
        for ones, others in ((expected, claimed), (claimed, expected))
        for x in ones
    )


def judge(problem: Tree, answer: Tree, sample: Sample) -> str:
    name, matrix = head(problem), PRECISE.matrix(value(problem[1], sample.point))
    if name == "Inverse" and rank(matrix) < matrix.rows:
        if {"Undefined", "Infinity"} & {part for part in parts(answer) if isinstance(part, str)}:
            return RIGHT
        if head(answer) != "List":
            raise Unevaluated(name)
        return WRONG
    try:
        claimed = value(answer, sample.point)
    except NO_VALUE:
        return WRONG
    finite = isinstance(claimed, list) or is_finite(claimed)
    return RIGHT if finite and is_right(name, matrix, claimed) else WRONG


FAMILY = Family(make, judge)
