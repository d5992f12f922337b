"""The one inequality that every lower bound rests on.

At any prices v, a client pays at least k·v less what it offers to the open facilities. So every solution costs
at least Σ k_i·v_i plus the *margins* of its open facilities: opening cost less offers. This holds whatever the
prices are, so a poor answer from the linear solver can cost time but never exactness.
"""

from mfl.model.arrays import Floats

TOLERANCE = 1e-12  # bounds this close, relative to the total, differ by rounding alone
ROUNDING = 1e-14  # large prices cancel against large offers, so both are rounded against the bound


def dues(paid: Floats) -> Floats:
    """What can be counted on of Σ k_i·v_i."""
    return paid * (1 - ROUNDING)


def margins(fees: Floats, offered: Floats) -> Floats:
    return fees - offered * (1 + ROUNDING)
