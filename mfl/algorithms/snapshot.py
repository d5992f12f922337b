"""Quick, independent copies of an algorithm in mid-run, its random generator included."""

import io
import pickle
from collections.abc import Sequence
from types import FunctionType, ModuleType
from typing import Any, Generic, TypeVar

import numpy as np

from mfl.model.arrays import frozen

_State = TypeVar("_State")


class Snapshot(Generic[_State]):
    """Raises an exception for an algorithm that holds what cannot be copied, such as a closure or a generator.

    It pickles, since loading many times is far quicker than `deepcopy`, which would also share closures silently.
    The bytes never leave this object.
    """

    def __init__(self, state: _State, shared: Sequence[object]) -> None:
        """The copies refer to the `shared` objects themselves."""
        file = io.BytesIO()
        packer = _Packer(file, shared)
        packer.dump(state)
        self._bytes, self._shared = file.getvalue(), packer.shared
        self.copy()

    def copy(self) -> _State:
        unpacker = _Unpacker(io.BytesIO(self._bytes))
        unpacker.shared = self._shared
        state: _State = unpacker.load()
        return state


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, shared: Sequence[object]) -> None:
        super().__init__(file, protocol=4)
        self.shared = list(shared)
        self._places = {id(item): place for place, item in enumerate(shared)}

    def persistent_id(self, item: object) -> int | None:
        if id(item) not in self._places and _is_constant(item):
            self._places[id(item)] = len(self.shared)
            self.shared.append(item)
        return self._places.get(id(item))

    def reducer_override(self, item: Any) -> Any:
        """A view stays a view of its array's copy; pickle alone would part the two."""
        if type(item) is not np.ndarray or (item.dtype.hasobject and item.base is None):
            return NotImplemented
        if not isinstance(item.base, np.ndarray):
            return _thawed, (frozen(np.array(item)),)  # quicker than NumPy's own way
        return _view, (item.base, item.ctypes.data - item.base.ctypes.data, item.shape, item.dtype, item.strides)


class _Unpacker(pickle.Unpickler):
    shared: list[object]

    def persistent_load(self, place: int) -> object:
        return self.shared[place]


def _is_constant(item: object) -> bool:
    if isinstance(item, np.ndarray):
        return not (item.base if isinstance(item.base, np.ndarray) else item).flags.writeable
    if isinstance(item, FunctionType):
        return not (item.__closure__ or item.__defaults__ or item.__kwdefaults__)
    return isinstance(item, type | ModuleType | np.dtype)


def _thawed(array: Any) -> Any:
    return array.copy("K")


def _view(base: Any, offset: int, shape: tuple[int, ...], dtype: Any, strides: tuple[int, ...]) -> Any:
    return np.ndarray(shape, dtype, base, offset, strides)
