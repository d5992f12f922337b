"""Sites and customers from a list with a row for each link. It is read in batches, and limited by its pairs."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mfl.formats.choices import ChoiceNeededError, Choices, Topic
from mfl.formats.contents import Contents
from mfl.formats.tables.cells import Cell, Row, written
from mfl.formats.tables.table import Table, row_numbers
from mfl.formats.tables.values.attributes import OF_CUSTOMERS, OF_SITES, Attributes, note_unused
from mfl.formats.tables.values.numerals import numeral
from mfl.formats.tables.values.vocabulary import Field, Role, is_total, link_end
from mfl.model.arrays import Floats, Ints
from mfl.model.validation import InputError, check_size, shown
from mfl.model.words import counted, listed

FIELDS = (Field.SITE, Field.CUSTOMER, Field.LINK)


def _column(rows: Iterable[Row], j: int) -> list[Cell]:
    return [row.cells[j] for row in rows]


class _End:
    """The sites or the customers, in the order in which the list first names them."""

    def __init__(self, table: Table, field: Field, described_by: Collection[Field]) -> None:
        self._table, self._field, self.column = table, field, table.columns[field]
        self._described = {its: table.columns[its] for its in described_by if its in table.columns}
        self._indices: dict[Cell, int] = {}
        self._by_name: dict[str, int] = {}
        self.rows: list[Row] = []  # one for each, with all that its links say of it

    def indices(self, batch: Sequence[Row]) -> Ints:
        names = _column(batch, self.column)
        if not self._indices.keys() >= set(names):
            for row in batch:
                if row.cells[self.column] not in self._indices:
                    self._add(row)
        found = [*map(self._indices.__getitem__, names)]
        for field, j in self._described.items():
            if _column(batch, j) != _column(map(self.rows.__getitem__, found), j):
                for row, index in zip(batch, found, strict=True):
                    if row.cells[j] not in ("", self.rows[index].cells[j]):
                        self._describe(index, row, field)
        return np.array(found, dtype=np.intp)

    def _add(self, row: Row) -> None:
        # A workbook may hold the same name as a number in one row and as text in another.
        index = self._by_name.setdefault(written(row.cells[self.column]), len(self.rows))
        if index == len(self.rows):
            self.rows.append(Row(row.number, [*row.cells]))
        self._indices[row.cells[self.column]] = index

    def respelt(self, links: Floats, notes: list[str]) -> Floats:
        """`links`, a row for each, with one row for names that differ only in capitals and never share a pair."""
        firsts: dict[str, int] = {}
        kept, joined = [], []
        for index, row in enumerate(self.rows):
            name = written(row.cells[self.column])
            first = firsts.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), index)
            if first == index or np.isfinite(links[[first, index]]).all(axis=0).any():
                kept.append(index)
                continue
            links[first] = np.minimum(links[first], links[index])
            for field, j in self._described.items():
                if row.cells[j] not in ("", self.rows[first].cells[j]):
                    self._describe(first, row, field)
            joined.append(f"{shown(name)} as {shown(written(self.rows[first].cells[self.column]))}")
        if not joined:
            return links
        notes.append(f"Taken as another spelling of one {self._field}: {listed(joined, 6)}.")
        self.rows = [self.rows[index] for index in kept]
        return links[kept]

    def _describe(self, index: int, row: Row, field: Field) -> None:
        first, j = self.rows[index], self._described[field]
        if first.cells[j] == "":
            first.cells[j] = row.cells[j]
        elif numeral(row.cells[j]) is None or numeral(row.cells[j]) != numeral(first.cells[j]):
            name, before = (shown(written(first.cells[at])) for at in (self.column, j))
            cure = f"An earlier row of {name} has {before}. Give a {self._field} one value, or do without the column."
            raise ChoiceNeededError(str(self._table.fault(row, j, cure)), f"--column {field}=", Topic.TABLE)


def read(table: Table, choices: Choices, notes: list[str]) -> Contents:
    if missing := [field for field in FIELDS if field not in table.columns]:
        question = "A list of links needs columns for the site, the customer and the cost between them. Choose them."
        raise ChoiceNeededError(question, " ".join(f"--column {field}=HEADING" for field in missing), Topic.TABLE)
    attributes = Attributes(table, [*OF_SITES, *OF_CUSTOMERS], choices, notes)
    sites, customers, j = (
        _End(table, Field.SITE, OF_SITES),
        _End(table, Field.CUSTOMER, OF_CUSTOMERS),
        table.columns[Field.LINK],
    )
    parts = []
    for batch in _batches(table, notes):
        at = customers.indices(batch), sites.indices(batch)
        check_size(len(sites.rows), len(customers.rows))
        costs = np.nan_to_num(np.array(attributes.numbers.column(j, batch, gaps=True), dtype=float), nan=np.inf)
        parts.append((at, costs, np.array([row.number for row in batch], dtype=np.intp)))
    links = np.full((len(customers.rows), len(sites.rows)), np.inf)
    for at, costs, _ in parts:
        links[at] = costs
    for at, costs, numbers in parts:
        _require_one_cost(links, at, costs, numbers, sites, customers)
    links = sites.respelt(customers.respelt(links, notes).T, notes).T

    used = {*(table.columns[field] for field in FIELDS), *attributes.columns}
    note_unused(
        table,
        [at for at in range(len(table.header)) if at not in used and (table.header[at] or any(table.sample(at)))],
        notes,
    )
    if not any(isinstance(link_end(table.header[end.column]), Role) for end in (sites, customers)):
        notes.append(f"The sites are taken from {table.source(Field.SITE)}, not from {table.source(Field.CUSTOMER)}.")
    if (absent := int(np.isinf(links).sum())) and choices.gaps != "mirror":
        notes.append(f"A pair that the list gives no cost for has no link ({counted(absent, 'pair')} in all).")
    if Field.WEIGHT in table.columns:
        notes.append("Each customer's costs are multiplied by its weight.")
    ends = listed([f"{field}s in {shown(table.heading(table.columns[field]))}" for field in FIELDS[:2]])
    return Contents(
        sites=attributes.sites(sites.rows, sites.column),
        customers=attributes.customers(customers.rows, customers.column),
        links=links,
        sources=replace(attributes.sources, links=f"{table.source(Field.LINK)}, with {ends}"),
        currencies=attributes.currencies(j),
    )


def _batches(table: Table, notes: list[str]) -> Iterator[list[Row]]:
    """Without the totals and remarks at the end of a long list."""
    a, b, cost = (table.columns[field] for field in FIELDS)
    below: list[Row] = []
    for batch in table.batches():
        odd = [row for row in batch if row.cells[a] == "" or row.cells[b] == ""]
        for row in odd:
            lone = len([cell for cell in row.cells if cell != ""]) == 1 and row.cells[cost] == ""
            if not (lone or any(map(is_total, row.cells))):
                raise table.fault(row, a if row.cells[a] == "" else b, "Name the site and the customer in every row.")
        below += odd[:100]
        yield [row for row in batch if row.cells[a] != "" and row.cells[b] != ""] if odd else batch
    if below:
        notes.append(f"Left out as totals or remarks: {row_numbers(below)}.")


def _require_one_cost(
    links: Floats, at: tuple[Ints, Ints], costs: Floats, numbers: Ints, sites: _End, customers: _End
) -> None:
    if (differs := links[at] != costs).any():
        i = int(differs.argmax())
        customer, site = (
            shown(written(end.rows[k[i]].cells[end.column])) for end, k in zip((customers, sites), at, strict=True)
        )
        raise InputError(
            f"Row {numbers[i]} links {site} and {customer}, and another row does so at another cost. "
            "Keep one row for each pair."
        )
