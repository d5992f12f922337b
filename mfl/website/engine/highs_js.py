"""Stands in for highspy, which has no build for browsers: the calls of a linear solve, on the npm package `highs`."""

from contextlib import suppress
from enum import IntEnum
from typing import Any, NamedTuple

import browser
import numpy as np
from js import Object
from pyodide.ffi import JsException, to_js

from mfl.model.arrays import Floats, Ints


class HighsStatus(IntEnum):
    kError, kOk = -1, 0


class HighsModelStatus(IntEnum):
    kTimeLimit = 13


class HighsBasisStatus(IntEnum):
    kBasic = 1


class _Solution(NamedTuple):
    """The caller checks the numbers, and takes them only as a suggestion."""

    col_value: Floats
    row_dual: Floats
    value_valid: bool
    dual_valid: bool


class _Basis(NamedTuple):
    row_status: Ints


def _object(**entries: object) -> Any:
    return to_js(entries, dict_converter=Object.fromEntries)


def _floats(values: Floats) -> Any:
    return to_js(np.ascontiguousarray(values, np.float64))


def _ints(values: Ints) -> Any:
    return to_js(np.ascontiguousarray(values, np.int32))


def _selection(indices: Ints) -> Any:
    return _object(kind="set", indices=_ints(indices))


class Highs:
    def __init__(self) -> None:
        self._model = browser.highs.createModel()
        self._columns = self._rows = 0

    def __del__(self) -> None:
        self._model.dispose()  # JavaScript's collector does not free WebAssembly's memory

    def setOptionValue(self, name: str, value: object) -> None:
        if name != "threads":
            self._model.options.set(name, value)

    def addVars(self, count: int, lower: Floats, upper: Floats) -> None:
        self._model.addVars(_floats(lower), _floats(upper))
        self._columns += count

    def changeColsCost(self, _: int, columns: Ints, costs: Floats) -> None:
        self._model.changeColsCost(_selection(columns), _floats(costs))

    def changeColsBounds(self, _: int, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._model.changeColsBounds(_selection(columns), _floats(lower), _floats(upper))

    def addRows(
        self, count: int, lower: Floats, upper: Floats, entries: int, starts: Ints, columns: Ints, values: Floats
    ) -> None:
        shape = {"format": "csr", "numRows": count, "numCols": self._columns}
        matrix = _object(
            **shape, starts=_ints(np.append(starts, entries)), indices=_ints(columns), values=_floats(values)
        )
        self._model.addRows(_object(lower=_floats(lower), upper=_floats(upper), matrix=matrix))
        self._rows += count

    def deleteRows(self, count: int, rows: Ints) -> None:
        if count:
            self._model.deleteRows(_selection(rows))
            self._rows -= count

    def run(self) -> HighsStatus:
        with suppress(JsException):
            self._model.run()
            return HighsStatus.kOk
        return HighsStatus.kError

    def getRunTime(self) -> float:
        return float(self._model.getRunTime())

    def getModelStatus(self) -> int:
        return int(self._model.getModelStatus())

    def getSolution(self) -> _Solution:
        with suppress(JsException):
            found = self._model.getSolution()
            return _Solution(np.asarray(found.colValue.to_py()), np.asarray(found.rowDual.to_py()), True, True)
        return _Solution(np.zeros(self._columns), np.zeros(self._rows), False, False)

    def getBasis(self) -> _Basis:
        with suppress(JsException):
            return _Basis(np.asarray(self._model.getBasis().rowStatus.to_py()))
        return _Basis(np.zeros(self._rows, np.intp))
