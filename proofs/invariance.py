"""Scaling changes Karmarkar's potential by a constant, and Ye's not at all.

Each potential is a sum over the coordinates, so an identity for one coordinate j proves it for
every n. Taken as given: sums are linear.
"""

from sympy import log, symbols

from proofs.kit import identity, theorem

x, s, centre, total, objective = symbols("x_j s_j centre_j total objective", positive=True)
c = symbols("c_j", real=True)


@theorem
def projective(shift=log(centre)):
    """f(T(x); Xc) = f(x; c) + ln det X, for the projective map T at X (equation (6.20))."""
    y = x / centre / total  # total is eᵀX⁻¹x
    identity((centre * c) * y, c * x / total)  # so the scaled objective is cᵀx/total
    identity(log(objective / total / y), log(objective / x) + shift)


@theorem
def affine(scaled_s=centre * s):
    """G(X⁻¹x, Xs) = G(x, s), since G depends only on the products xⱼsⱼ."""
    identity(x / centre * scaled_s, x * s)
