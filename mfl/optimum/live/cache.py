"""What the server remembers about the scenarios that it has been shown."""

from collections import defaultdict
from itertools import islice
from weakref import WeakValueDictionary

import numpy as np
from cachetools import LRUCache

from mfl.model.scenario import Scenario
from mfl.optimum.prefixes.ledger import Ledger

MOST_RECORDS = 64
MOST_BYTES = 100_000_000
RELATIVES = 3  # recent records to look through for a shared prefix


class Record:
    """A scenario's numbers, what is known of its prefixes, and the seconds `spent` on each (None: on all)."""

    def __init__(self, scenario: Scenario) -> None:
        self.fingerprint = scenario.fingerprint
        self.fees, self.matrix, self.needs = scenario.opening_costs, scenario.matrix, scenario.needs
        self.ledger = Ledger.at_a_glance(self.fees, self.matrix, self.needs)
        self.spent: defaultdict[int | None, float] = defaultdict(float)
        self.fee_bytes = self.fees.tobytes()  # quick to compare

    def inherit(self, other: "Record") -> None:
        """Learn about the prefixes that are the same in `other`."""
        if other is not self and self.fee_bytes == other.fee_bytes:
            n = min(len(self.needs), len(other.needs))
            same = (self.matrix[:n] == other.matrix[:n]).all(axis=1) & (self.needs[:n] == other.needs[:n])
            self.ledger.learn(other.ledger.part(0, int(np.append(same, False).argmin()) + 1))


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
