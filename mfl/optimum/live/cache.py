"""What the server remembers about the scenarios that it has been shown."""

from collections import defaultdict
from collections.abc import Collection
from itertools import islice

import numpy as np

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
        self.bytes = self.matrix.nbytes + 64 * len(self.needs)  # about so much for each entry of the ledger

    def inherit(self, other: "Record") -> None:
        """Learn about the prefixes that are the same in `other`."""
        if other is not self and np.array_equal(self.fees, other.fees):
            n = min(len(self.needs), len(other.needs))
            same = (self.matrix[:n] == other.matrix[:n]).all(axis=1) & (self.needs[:n] == other.needs[:n])
            self.ledger.learn(other.ledger.part(0, int(np.append(same, False).argmin()) + 1))


class Cache:
    """Records by fingerprint, the least recently used first."""

    def __init__(self) -> None:
        self.records: dict[str, Record] = {}

    def use(self, record: Record, in_use: Collection[Record]) -> Record:
        """The kept record with this content, after it has learnt from its relatives. Those `in_use` are kept too."""
        record = self.records.pop(record.fingerprint, record)
        relatives = (other for other in reversed(self.records.values()) if np.array_equal(other.fees, record.fees))
        for relative in islice(relatives, RELATIVES):
            record.inherit(relative)
        size = record.bytes + sum(other.bytes for other in self.records.values())
        for other in list(self.records.values()):
            if (size > MOST_BYTES or len(self.records) >= MOST_RECORDS) and other not in in_use:
                size -= self.records.pop(other.fingerprint).bytes
        self.records[record.fingerprint] = record
        return record
