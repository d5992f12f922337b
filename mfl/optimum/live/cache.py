"""What the server remembers about the scenarios that it has been shown."""

from collections import defaultdict
from itertools import islice
from weakref import WeakValueDictionary

import numpy as np
from cachetools import LRUCache

from mfl.optimum.prefixes.ledger import Ledger
from mfl.optimum.result import Numbers

MOST_RECORDS = 64
MOST_BYTES = 100_000_000
RELATIVES = 3  # recent records to look through for a shared prefix


class Record:
    """A scenario's numbers, what is known of its prefixes, and the seconds `spent` on each (None: on all)."""

    def __init__(self, scenario: Numbers) -> None:
        self.fingerprint = scenario.fingerprint
        self.fees, self.matrix, self.needs = scenario.opening_costs, scenario.matrix, scenario.needs
        self.ledger = Ledger.at_a_glance(self.fees, self.matrix, self.needs)
        self._least_links = self.ledger.connection.copy()  # of each prefix, with every facility open
        self.spent: defaultdict[int | None, float] = defaultdict(float)
        self.fee_bytes = self.fees.tobytes()  # quick to compare

    def inherit(self, other: "Record") -> int:
        """Learn about the prefixes that are the same in `other`. Gives the length of the longest."""
        if other is self or self.fee_bytes != other.fee_bytes:
            return 0
        n = min(len(self.needs), len(other.needs))
        same = (self.matrix[:n] == other.matrix[:n]).all(axis=1) & (self.needs[:n] == other.needs[:n])
        self.ledger.learn(other.ledger.part(0, (shared := int(np.append(same, False).argmin())) + 1))
        return shared

    def succeed(self, before: "Record") -> None:
        """After an edit, try the solution from `before`. That keeps the picture steady, and often proves a click.

        The bound: no solution serves the later clients for less than their cheapest links.
        """
        shared, count = self.inherit(before), min(len(self.needs), len(before.needs))
        opened = before.ledger.plans[count][: before.ledger.sizes[count]]
        if len(self.fees) == len(before.fees) and len(opened) >= self.needs.max(initial=1):
            guess = Ledger.of_open_set(self.fees, self.matrix, self.needs, opened)
            guess.lower[shared:] = self.ledger.lower[shared] + (self._least_links[shared:] - self._least_links[shared])
            self.ledger.learn(guess)


class Cache:
    """Records by fingerprint, the latest last: those that somebody holds, and the most recently used."""

    def __init__(self) -> None:
        self.records: WeakValueDictionary[str, Record] = WeakValueDictionary()
        self._recent: LRUCache[str, Record] = LRUCache(MOST_BYTES, _room)

    def use(self, record: Record) -> Record:
        """The kept record with this content, after it has learnt from its relatives."""
        record = self.records.pop(record.fingerprint, record)
        relatives = (other for other in reversed([*self.records.values()]) if other.fee_bytes == record.fee_bytes)
        for relative in islice(relatives, RELATIVES):
            record.inherit(relative)
        self.records[record.fingerprint] = self._recent[record.fingerprint] = record
        return record


def _room(record: Record) -> int:
    size = record.matrix.nbytes + 64 * len(record.needs)  # about so much for each entry of the ledger
    return min(max(size, MOST_BYTES // MOST_RECORDS), MOST_BYTES)
