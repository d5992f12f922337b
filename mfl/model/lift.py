"""What a non-metric algorithm shows of its fractions, so that a proof can check them."""

from typing import NamedTuple

from mfl.model.arrays import Flags, Floats


class Lift(NamedTuple):
    """A stretch of one arrival, after which the opening edges' fractions were `y` and the client's own were `x`.

    The `rising` paths were raised for `length` increases, or for that much time where they rise smoothly.
    """

    client: int
    rising: Flags
    length: float
    y: Floats
    x: Floats
