"""Sparse Cholesky factorisation by CHOLMOD, through cvxopt. It needs the `fast` extra."""

import threading
from collections.abc import Callable
from typing import Any

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import sparse

from fem.arrays import Floats, Ints

_LOCK = threading.Lock()  # cvxopt's options are global


def factorise(upper: sparse.csr_array, order: Ints) -> Callable[[Floats], Floats]:
    """Factorise K = L L^T from its upper triangle; returns a solver for loads (dofs, k).

    `order` is that of elimination. Raises `ArithmeticError` if K is not positive definite.
    """
    lower = _lower_triangle(upper)
    with _LOCK:
        callers = dict(cholmod.options)
        try:
            cholmod.options.clear()
            cholmod.options["nmethods"] = 1  # this order alone
            factor = cholmod.symbolic(lower, p=cvxopt.matrix(order.astype(np.int64)))
            cholmod.numeric(lower, factor)
        finally:
            cholmod.options.clear()
            cholmod.options.update(callers)

    def solve(loads: Floats) -> Floats:
        columns = cvxopt.matrix(0.0, loads.shape)
        np.asarray(columns)[:] = loads
        cholmod.solve(factor, columns)
        return np.array(columns)

    return solve


def _lower_triangle(upper: sparse.csr_array) -> Any:
    """As a cvxopt matrix, which is quickest to make from entries that are sorted by column."""
    entries = upper.tocoo(copy=False)
    rows, columns = (cvxopt.matrix(each.astype(np.int64)) for each in (entries.col, entries.row))
    return cvxopt.spmatrix(cvxopt.matrix(entries.data), rows, columns, upper.shape)
