"""Every theorem of proofs/ is checked, and a false variant of each is rejected."""

import pytest
from gmpy2 import mpq
from sympy import Rational, log, oo, sin, sqrt, symbols

from exactlp.arithmetic.enclosures import root_bounds
from exactlp.methods.interior.method import MAX_ENTRIES
from proofs import appendix, entropy, half_radius, invariance, karmarkar, kit, size, stand_ins
from proofs.kit import THEOREMS, ProofError

TINY = Rational(1, 10**9)
# Each is false, or else just beyond what the argument gives, which is the harder one to reject.
FALSE_VARIANTS = {
    "entropy.gap": {"bound": log(entropy.n) / 2},
    "karmarkar.any_alpha": {"promised": karmarkar.alpha},
    "logarithm.tangent": {"slope": 1 - TINY},
    "logarithm.inequality_6": {"factor": 2 + TINY},
    "logarithm.odd_part": {"slope": 2 + TINY},
    "logarithm.parabola": {"direction": 1},
    "logarithm.below_the_root": {"factor": Rational(73, 100)},
    "karmarkar.radii": {"inner": 1 / karmarkar.n**2},
    "karmarkar.lemma_6_1": {"gain": karmarkar.alpha + TINY},
    "karmarkar.lemma_6_2": {"allowed": karmarkar.alpha**2 / 2},
    "karmarkar.decrease": {"promised": Rational(5, 24) + TINY},
    "karmarkar.steps": {"factor": 3},
    "half_radius.product_bound": {"least": half_radius.k * log(1 + half_radius.h)},
    "half_radius.ratio": {"rate": 2 + TINY},
    "half_radius.two_over_e": {"factor": log(2) - 1 - TINY},
    "ye.primal": {"promised": Rational(7, 120) + TINY},
    "ye.approximate_norm": {"promised": Rational(19, 352) + TINY},
    "ye.lemma_26": {"allowed": Rational(2, 15) - TINY},
    "ye.dual": {"promised": Rational(1, 6) + TINY},
    "ye.steps": {"constant": 100},
    "stand_ins.karmarkar_step": {"tolerance": Rational(1, 2)},
    "stand_ins.half_radius_step": {"tolerance": Rational(1, 2)},
    "stand_ins.ye_primal_step": {"tolerance": Rational(1, 10)},
    "stand_ins.ye_dual_step": {"tolerance": Rational(1, 2)},
    "invariance.projective": {"shift": 0},
    "invariance.affine": {"scaled_s": invariance.s / invariance.centre},
    "appendix.start": {"k_b": appendix.K_B - appendix.T**6},
    "appendix.potential": {"multiple": 5},
    "appendix.proposition_28": {"k_c": appendix.T**2},
    "appendix.enlarged_size": {"multiple": 6},
    "size.lemma_14": {"one": 1 + TINY},
    "size.proposition_13": {"slack": 2},
}
# The check of a claim refutes each of these on a program: see test_refutation.py.
FALSE_OUTRIGHT = {
    "karmarkar.decrease": {"promised": 2},
    "karmarkar.steps": {"factor": 0},
    "half_radius.two_over_e": {"factor": -4},
    "ye.primal": {"promised": Rational(1, 5)},
    "ye.approximate_norm": {"promised": Rational(1, 5)},
    "ye.lemma_26": {"allowed": 0},
    "ye.dual": {"promised": 2},
    "ye.steps": {"constant": 1},
}


def test_every_theorem_has_a_false_variant():
    assert {size.lemma_14, stand_ins.ye_dual_step} <= set(THEOREMS.values())
    assert FALSE_VARIANTS.keys() == THEOREMS.keys()


@pytest.mark.parametrize("name", FALSE_VARIANTS)
def test_the_theorem_is_proved_and_its_false_variant_is_not(name):
    THEOREMS[name]()
    with pytest.raises(ProofError):
        THEOREMS[name](**FALSE_VARIANTS[name])


@pytest.mark.parametrize("name", FALSE_OUTRIGHT)
def test_a_variant_with_a_counterexample_is_not_proved(name):
    with pytest.raises(ProofError):
        THEOREMS[name](**FALSE_OUTRIGHT[name])


@pytest.mark.parametrize("n", [2, 3, 1000, MAX_ENTRIES - 1])
def test_the_real_stand_ins_are_within_what_the_theorems_allow(n):
    """No form has more columns than MAX_ENTRIES."""
    low, high = root_bounds(mpq(n))
    assert 0 < high - low <= mpq(1, 256)
    low, high = root_bounds(mpq(1, 4 * n * (n - 1)))
    assert 0 < 1 - low / high <= min(mpq(1, n), mpq(1, 256))


x = symbols("x", real=True)


@pytest.mark.parametrize(
    "step",
    [
        lambda: kit.at_least((x - 1) ** 2, TINY, {x: (0, oo)}),
        lambda: kit.at_least(x, 0),
        lambda: kit.at_least(1 / (x - 1) ** 2, 0, {x: (0, 2)}),
        lambda: kit.at_least(log(x), 0, {x: (0, oo)}),
        lambda: kit.at_least(1 - sqrt(2), 0),
        lambda: kit.identity(sqrt(x**2), x),
        lambda: kit.below(log(2), log(2)),
        lambda: kit.below(0, sin(1)),
        lambda: kit.summed(x**2, x, 1, 0),
    ],
)
def test_the_kit_refuses_what_it_cannot_establish(step):
    with pytest.raises(ProofError):
        step()
