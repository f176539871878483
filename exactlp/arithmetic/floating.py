"""HiGHS as a source of floating-point suggestions: how to start it, and its sparse LU."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from exactlp.arithmetic.sparse import Unreliable


def load_highs(
    matrix: tuple[Any, Any, Any],
    by_rows: bool,
    c: NDArray[np.float64],
    bounds: tuple[NDArray[np.float64], NDArray[np.float64]],
    row_bounds: tuple[NDArray[np.float64], NDArray[np.float64]],
) -> Any:
    """A silent HiGHS that holds min cᵀx, given the matrix as (starts, indices, values)."""
    highs: Any = highspy._core._Highs()
    highs.setOptionValue("output_flag", False)
    # Smaller entries would be dropped. Always keeping them makes HiGHS doubt its own dual rays.
    if np.abs(matrix[2]).min(initial=1.0) <= 1e-9:
        highs.setOptionValue("small_matrix_value", 1e-12)
    layout = highspy.MatrixFormat.kRowwise if by_rows else highspy.MatrixFormat.kColwise
    shape = len(c), len(row_bounds[0]), len(matrix[2])
    minimise, continuous = int(highspy.ObjSense.kMinimize), np.zeros(len(c), np.int32)
    status = highs.passModel(
        *shape, int(layout), minimise, 0.0, c, *bounds, *row_bounds, *matrix, continuous
    )
    if status == highspy.HighsStatus.kError:
        raise Unreliable
    return highs


def set_basis(highs: Any, column_status: list[Any], row_status: list[Any]) -> None:
    """Start HiGHS from a basis that is taken to be nonsingular."""
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = column_status, row_status
    basis.valid, basis.alien = True, False
    if highs.setBasis(basis) == highspy.HighsStatus.kError:
        raise Unreliable


class FloatingLU:
    """A sparse square matrix, given by rows, factorised as the basis of a stand-in LP."""

    def __init__(self, starts: Any, indices: Any, values: NDArray[np.float64]) -> None:
        n = len(starts)
        zeros = np.zeros(n)
        self._column_scales = np.zeros(n)
        np.maximum.at(self._column_scales, indices, np.abs(values))
        matrix = starts, indices, values / self._column_scales[indices]
        self._highs = load_highs(matrix, True, zeros, (zeros, zeros), (zeros, zeros))
        status = highspy.HighsBasisStatus
        set_basis(self._highs, [status.kBasic] * n, [status.kLower] * n)
        outcome, order = self._highs.getBasicVariables()
        if outcome == highspy.HighsStatus.kError or order.min() < 0:
            raise Unreliable
        self._places = np.argsort(order)

    def solve(self, b: NDArray[np.float64]) -> NDArray[np.float64]:
        """x with Ax ≈ b."""
        lift = 2.0**40  # HiGHS takes anything under 1e-14 for zero
        outcome, x = self._highs.getBasisSolve(b * lift)
        if outcome == highspy.HighsStatus.kError:
            raise Unreliable
        solution: NDArray[np.float64] = x[self._places] / self._column_scales / lift
        return solution
