"""Sparse Cholesky factorisation by CHOLMOD, through cvxopt. It needs the `fast` extra."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import sparse

from fem.arrays import Floats, Ints

_LOCK = threading.Lock()  # cvxopt's options are global


class _Columns(ctypes.Structure):
    """`ccs` in cvxopt's C interface: a matrix in compressed columns."""

    _fields_ = (
        ("values", ctypes.c_void_p),
        ("starts", ctypes.c_void_p),
        ("rows", ctypes.c_void_p),
        ("row_count", ctypes.c_ssize_t),
        ("column_count", ctypes.c_ssize_t),
    )


def factorise(upper: sparse.csr_array, order: Ints | None) -> Callable[[Floats], Floats]:
    """Factorise K = L L^T from its upper triangle; returns a solver for loads (dofs, k).

    `order` is the elimination order, or None to let CHOLMOD choose. Raises `ArithmeticError` if K
    is not positive definite.
    """
    with _LOCK, _lower_triangle(upper) as matrix:
        callers = dict(cholmod.options)
        try:
            cholmod.options.clear()
            if order is None:
                factor = cholmod.symbolic(matrix)
            else:
                cholmod.options["nmethods"] = 1  # this order alone
                factor = cholmod.symbolic(matrix, p=cvxopt.matrix(order.astype(np.int64)))
            cholmod.numeric(matrix, factor)
        finally:
            cholmod.options.clear()
            cholmod.options.update(callers)

    def solve(loads: Floats) -> Floats:
        columns = cvxopt.matrix(0.0, loads.shape)
        np.asarray(columns)[:] = loads
        cholmod.solve(factor, columns)
        return np.array(columns)

    return solve


@contextmanager
def _lower_triangle(upper: sparse.csr_array) -> Iterator[Any]:
    """The lower triangle of K as a cvxopt matrix, valid only inside the `with` block.

    The compressed rows of the upper triangle are the compressed columns of the lower one. cvxopt
    takes only triplets, and converting them is a fifth of the whole solve. So an empty matrix is
    pointed at our arrays instead, provided that its C layout is the expected one.
    """
    upper.sort_indices()
    if not _layout_is_known():
        entries = upper.tocoo()
        rows, columns = (
            cvxopt.matrix(each.astype(np.int64)) for each in (entries.col, entries.row)
        )
        yield cvxopt.spmatrix(cvxopt.matrix(entries.data), rows, columns, upper.shape)
        return
    matrix = cvxopt.spmatrix([], [], [], upper.shape)
    inside = _columns_of(matrix)
    own = inside.values, inside.starts, inside.rows
    arrays = (
        np.ascontiguousarray(upper.data, float),
        upper.indptr.astype(np.intp),
        upper.indices.astype(np.intp),
    )
    try:
        inside.values, inside.starts, inside.rows = (array.ctypes.data for array in arrays)
        yield matrix
    finally:
        inside.values, inside.starts, inside.rows = own


def _columns_of(matrix: Any) -> _Columns:
    """The C structure inside a cvxopt sparse matrix."""
    return ctypes.POINTER(_Columns).from_address(id(matrix) + object.__basicsize__).contents


@cache
def _layout_is_known() -> bool:
    """Whether this cvxopt stores a sparse matrix as `_Columns` describes, tried on a sample."""
    pointer = ctypes.sizeof(ctypes.c_void_p)
    if (
        not cvxopt.__version__.startswith("1.3.")
        or cvxopt.spmatrix.__basicsize__ != object.__basicsize__ + pointer
    ):
        return False
    sample = cvxopt.spmatrix([2.5, 4.0], [1, 2], [0, 1], (3, 2))
    inside = _columns_of(sample)
    return (
        (inside.row_count, inside.column_count) == (3, 2)
        and list((ctypes.c_ssize_t * 3).from_address(inside.starts)) == [0, 1, 2]
        and list((ctypes.c_ssize_t * 2).from_address(inside.rows)) == [1, 2]
        and list((ctypes.c_double * 2).from_address(inside.values)) == [2.5, 4.0]
    )
