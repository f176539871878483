"""A model as plain data, so that a test can state all of it in a line or two."""

import warnings
from contextlib import contextmanager

from exactlp import ExactLPWarning


def variables(model):
    return {v.name: (v.cost, v.lower, v.upper) for v in model.variables}


def bounds(model):
    return {v.name: (v.lower, v.upper) for v in model.variables}


def rows(model):
    return {r.name: (r.lower, dict(r.coefficients), r.upper) for r in model.rows}


@contextmanager
def quietly():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExactLPWarning)
        yield
