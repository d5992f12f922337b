"""Sites and customers from a list with a row for each link. It is read in batches, and limited by its pairs."""

import unicodedata
from collections.abc import Collection, Iterator, Sequence
from itertools import filterfalse, islice

import numpy as np

from mfl.formats.choices import ChoiceNeededError, Choices, Topic
from mfl.formats.contents import Contents
from mfl.formats.tables.cells import Cell, Row, row_numbers, written
from mfl.formats.tables.table import Table
from mfl.formats.tables.totals import says_total, summing
from mfl.formats.tables.values.attributes import Attributes, note_unused
from mfl.formats.tables.values.numerals import numeral
from mfl.formats.tables.values.vocabulary import OF_CUSTOMERS, OF_LINKS, OF_SITES, Field, Role
from mfl.model.arrays import Floats, Ints
from mfl.model.validation import InputError, check_size, shown
from mfl.model.words import counted, listed


class _End:
    """The sites or the customers, in the order in which the list first names them."""

    def __init__(self, table: Table, field: Field, described_by: Collection[Field]) -> None:
        self._field, self.column = field, table.fields[field]
        self._described = {its: table.fields[its] for its in described_by if its in table.fields}
        self._described.pop(Field.CAPACITY, None)
        self._indices: dict[Cell, int] = {}
        self.rows: list[Row] = []  # one for each, with all that its links say of it

    def name(self, index: int) -> str:
        return written(self.rows[index].cells[self.column.at])

    def indices(self, batch: Sequence[Row]) -> Ints:
        names = self.column.cells(batch)
        for name in filterfalse(self._indices.__contains__, names):
            # A workbook may hold the same name as a number in one row and as text in another.
            self._indices[name] = self._indices.setdefault(written(name), len(self.rows))
            if self._indices[name] == len(self.rows):
                self.rows.append(Row((row := batch[names.index(name)]).number, [*row.cells]))
        found = [*map(self._indices.__getitem__, names)]
        if any(its.cells(batch) != its.cells(map(self.rows.__getitem__, found)) for its in self._described.values()):
            for row, index in zip(batch, found, strict=True):
                self._describe(index, row)
        return np.array(found, dtype=np.intp)

    def tidied(self, links: Floats, notes: list[str]) -> Floats:
        """`links`, a row for each: without totals, and with one for names that differ in capitals and share no pair."""
        names = [*map(self.name, range(len(self.rows)))]
        if sums := summing(names, links) if any(map(says_total, names)) else set():  # far down a long list
            notes.append(f"Left out as totals: {listed([shown(names[index]) for index in sorted(sums)], 6)}.")
        firsts: dict[str, int] = {}
        kept, joined = [], []
        for index in (index for index in range(len(names)) if index not in sums):
            first = firsts.setdefault(unicodedata.normalize("NFKC", names[index]).casefold().rstrip("."), index)
            if first == index or np.isfinite(links[[first, index]]).all(axis=0).any():
                kept.append(index)
            else:
                links[first] = np.minimum(links[first], links[index])
                self._describe(first, self.rows[index])
                joined.append(f"{shown(names[index])} as {shown(names[first])}")
        if joined:
            notes.append(f"Taken as another spelling of one {self._field}: {listed(joined, 6)}.")
        self.rows = [self.rows[index] for index in kept]
        return links if len(kept) == len(links) else links[kept]

    def _describe(self, index: int, row: Row) -> None:
        known = self.rows[index].cells
        for field, column in self._described.items():
            cell, before = row.cells[column.at], known[column.at]
            if before == "":
                known[column.at] = cell
            elif cell not in ("", before) and (numeral(cell) is None or numeral(cell) != numeral(before)):
                said = f"An earlier row of {shown(self.name(index))} has {shown(written(before))}"
                fault = column.fault(row, f"{said}. Give a {self._field} one value, or do without the column.")
                raise ChoiceNeededError(str(fault), f"--column {field}=", Topic.TABLE)


def read(table: Table, choices: Choices, notes: list[str]) -> Contents:
    if missing := [field for field in OF_LINKS if field not in table.fields]:
        question = "A list of links needs columns for the site, the customer and the cost between them. Choose them."
        raise ChoiceNeededError(question, " ".join(f"--column {field}=HEADING" for field in missing), Topic.TABLE)
    attributes, cost = Attributes(table, choices, notes), table.fields[Field.LINK]
    sites, customers = _End(table, Field.SITE, OF_SITES), _End(table, Field.CUSTOMER, OF_CUSTOMERS)
    parts = []
    for batch in _batches(table, notes):
        at = customers.indices(batch), sites.indices(batch)
        check_size(len(sites.rows), len(customers.rows))
        costs = attributes.numbers.costs(cost, batch)
        parts.append((at, np.where(np.isnan(costs), np.inf, costs)))
    links = np.full((len(customers.rows), len(sites.rows)), np.inf)
    for at, costs in parts:
        links[at] = costs
    for n, (at, costs) in enumerate(parts):
        for i in np.flatnonzero(links[at] != costs):
            row = next(islice(_batches(table, []), n, None))[i]
            pair = f"Row {row.number} links {shown(sites.name(at[1][i]))} and {shown(customers.name(at[0][i]))}"
            raise InputError(f"{pair}, and another row does so at another cost. Keep one row for each pair.")
    links = sites.tidied(customers.tidied(links, notes).T, notes).T
    ours = attributes.places(OF_SITES, sites.rows, sites.column)
    theirs = attributes.places(OF_CUSTOMERS, customers.rows, customers.column)
    note_unused(table, {sites.column, customers.column, cost, *attributes.used.values()}, notes)
    if (absent := int(np.isinf(links).sum())) and choices.gaps != "mirror":
        notes.append(f"A pair that the list gives no cost for has no link ({counted(absent, 'pair')} in all).")
    if Field.WEIGHT in table.fields:
        notes.append("Each customer's costs are multiplied by its weight.")
    ends = {sites.column.end, customers.column.end}
    if len(ends) == 1 or not ends & {Role.SITE, Role.CUSTOMER}:
        notes.append(f"The sites are taken from column {sites.column}, not from column {customers.column}.")
    source = {Field.LINK: f"column {cost}, with sites in {sites.column} and customers in {customers.column}"}
    return Contents(ours, theirs, links, sources=attributes.sources | source, currencies=attributes.currencies(cost))


def _batches(table: Table, notes: list[str]) -> Iterator[list[Row]]:
    """Without the totals and remarks that lack one end."""
    a, b, cost = (table.fields[field].at for field in OF_LINKS)
    below: list[Row] = []
    for batch in table.batches():
        odd = [row for row in batch if row.cells[a] == "" or row.cells[b] == ""]
        for row in odd:
            if not ((len(row.filled) == 1 and row.cells[cost] == "") or any(map(says_total, row.cells))):
                empty = table.columns[a if row.cells[a] == "" else b]
                raise empty.fault(row, "Name the site and the customer in every row.")
        below += odd[:100]
        yield [row for row in batch if row.cells[a] != "" and row.cells[b] != ""] if odd else batch
    if below:
        notes.append(f"Left out as totals or remarks: {row_numbers(below)}.")
