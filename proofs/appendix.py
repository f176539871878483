"""The start of Ye's method in the appendix of Goemans's "Linear Programming", for every L.

With T = 2^L, the enlarged program is

    min cᵀx + k_c u   subject to   Ax + (b − T²Ae)u = b,   (T⁴e − c)ᵀx + T⁴v = k_b,   x, u, v ≥ 0.

An identity for one row i or one column j proves it for all of them.

Taken as given: the bounds that L gives by its definition (each of Σ|cⱼ|, Σ|bᵢ|, Σ|aᵢⱼ| and
(m + 1)(n + 2)·det_max is at most T, and so is the size of each entry of a basic x or y), and
Laplace's expansion of a determinant.
"""

from sympy import log, oo, sqrt, symbols

from proofs.kit import at_least, identity, theorem

T, n, L, x = symbols("T n L x_j", positive=True)
b_i, Ae_i, c_j, c_e = symbols("b_i Ae_i c_j c_e", real=True)
K_B = T**6 * (n + 1) - T**2 * c_e
K_C = T**6


@theorem
def start(k_b=K_B, k_c=K_C):
    """x = (T²e, 1, T²), y = (0, −1), s = (T⁴e, T⁶, T⁴) is feasible, with every xⱼsⱼ = 2^6L."""
    (x, u, v), y, (s, s_u, s_v) = (T**2, 1, T**2), -1, (T**4, T**6, T**4)
    identity(Ae_i * x + (b_i - T**2 * Ae_i) * u, b_i)
    identity((T**4 * n - c_e) * x + T**4 * v, k_b)
    identity((T**4 - c_j) * y + s, c_j)
    identity(s_u, k_c)
    identity(T**4 * y + s_v, 0)
    for product in (x * s, u * s_u, v * s_v):
        identity(product.subs(T, 2**L), 2 ** (6 * L))


def first_potential(multiple=6):
    """G at the start."""
    return multiple * sqrt(n) * L * log(2) + (n + sqrt(n)) * log(n)


@theorem
def potential(multiple=6):
    """There G = 6√n L ln 2 + (n + √n) ln n, where n counts the added columns."""
    product = 2 ** (6 * L)
    G = (n + sqrt(n)) * log(n * product) - n * log(product)
    identity(G, first_potential(multiple))


@theorem
def proposition_28(k_b=K_B, k_c=K_C):
    """A basic optimal pair extends to an optimal one, with slack in the added row and column."""
    # With u = 0 and the added row's multiplier at 0, the old rows and columns are as they were,
    # and u s_u = v s_v = 0. It remains to show that v and s_u are positive.
    large = {T: (2, oo)}
    used = n * (T**4 + T) * T  # the most that (T⁴e − c)ᵀx can be
    at_least(k_b.subs(c_e, T) - used, 1, {n: (1, oo), **large})
    priced = (T + T**2 * T) * T  # the most that (b − T²Ae)ᵀy can be
    at_least(k_c - priced, 1, large)


@theorem
def enlarged_size(multiple=24):
    """The enlarged program has L′ ≤ 24L, where A has at least one row and one column."""
    large = {T: (2, oo)}
    # Expand along the added row, then along the added column.
    at_least(4 * T**8, T * (T**4 + T) * (T + T**3), large)  # det_max
    at_least(2 * T**7, T**6 * T + T**2 * T, large)  # k_b
    sizes = (8 * L + 2 + 2) + (7 * L + 1 + 2) + (6 * L + 2)  # size(k) ≤ log₂ k + 2
    at_least(multiple * L, sizes + L, {L: (5, oo)})  # m + n + 3 ≤ L
