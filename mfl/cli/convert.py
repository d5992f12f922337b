"""mfl convert: a table or a benchmark file to a scenario file."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from mfl.cli import arguments
from mfl.formats import files
from mfl.formats.benchmarks.orlib import LAYOUTS
from mfl.formats.choices import Choices
from mfl.formats.tables.assembly import assemble, attributed
from mfl.formats.tables.cells import folded
from mfl.formats.tables.guessing import with_column
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.vocabulary import Field
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown
from mfl.model.words import counted, listed


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("convert", help="turn a table or a benchmark file into a scenario file")
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV, TSV, XLSX, TSPLIB points, a benchmark file or a scenario file")
    add("--clients", metavar="FILE", help="a second table, of clients; the first then holds the facilities")
    add("--opening-cost", type=float, metavar="C", help="for facilities that have none in the file")
    add("--k", type=int, help="connections for each client that has no k of its own (default: the file's, or 1)")
    add("-o", "--output", required=True, metavar="OUT.json", help="the scenario file to write")
    add("--price-per-km", type=float, default=1.0, metavar="P", help="for places on Earth (default: 1)")
    add = parser.add_argument_group("where the guess is wrong, or the file ambiguous").add_argument
    add("--rows", choices=[shape.value for shape in Shape if shape is not Shape.UNUSED], help="what FILE's rows are")
    add("--column", action="append", default=[], metavar="FIELD=HEADING", help=f"FIELD: {', '.join(Field)}")
    add("--city", action="append", default=[], metavar="NAME=PLACE", help='PLACE: "Portland, OR" or "45.5, -122.7"')
    add("--decimal", choices=["point", "comma"], help="the decimal mark in numbers such as 1.234")
    add("--encoding", metavar="E", help="of a file that is not Unicode, such as cp1250")
    add("--layout", choices=LAYOUTS, help="of a benchmark file")
    parser.set_defaults(handler=_convert)


def _convert(args: argparse.Namespace) -> None:
    choices = Choices(
        k=args.k,
        opening_cost=args.opening_cost,
        price_per_km=args.price_per_km,
        decimal=args.decimal,
        encoding=args.encoding,
        layout=args.layout,
        cities=dict(_pair(entry, "--city NAME=PLACE") for entry in args.city),
    )
    paths = [Path(path) for path in (args.file, args.clients) if path]
    if any(path.resolve() == Path(args.output).resolve() for path in paths):
        raise InputError(f"{args.output} is an input, and would be lost. Choose another name after -o.")
    notes: list[str] = []
    found = []
    for path in paths:
        with attributed(path.name if args.clients else "", notes):
            found.append(files.examine(files.read_bytes(path), path.name, choices, notes))

    if isinstance(scenario := found[0], Scenario) and not args.clients:
        if args.opening_cost is not None or args.rows or args.column or args.city or args.price_per_km != 1:
            notes.append("The file is complete, so the options for tables are not used.")
        scenario.require_facilities()
    else:
        tables = _corrected(_tables(found, args.rows), args.column)
        scenario = assemble(tables, choices, notes)
        if args.price_per_km != 1 and not isinstance(scenario.costs, GreatCircle):
            notes.append("These places are not on Earth, so --price-per-km is not used.")
        for table in tables:
            _print_reading(table)
    files.save(scenario, args.output)
    for note in notes:
        print(f"mfl: {note}", file=sys.stderr)
    counts = (
        f"{counted(len(scenario.facilities), 'facility', 'facilities')}, {counted(len(scenario.clients), 'client')}"
    )
    print(f"Wrote {args.output}: {counts}, k = {scenario.k}, {scenario.costs.id} costs.")


def _pair(entry: str, form: str) -> tuple[str, str]:
    key, equals, value = entry.partition("=")
    if not equals:
        raise InputError(f"{shown(entry)} has no equals sign. Write {form}.")
    return key.strip(), value.strip()


def _tables(found: list[Scenario | list[Table]], rows: str | None) -> list[Table]:
    tables = []
    for index, each in enumerate(found):
        if isinstance(each, Scenario):
            raise InputError("A scenario or benchmark file is complete by itself. Use --clients with two tables.")
        for table in each:
            shape = table.shape
            if len(found) > 1 and shape is (Shape.SITES if index else Shape.CUSTOMERS):
                shape = Shape.UNUSED
            elif len(found) > 1 and shape is Shape.BOTH:
                shape = Shape.CUSTOMERS if index else Shape.SITES
            if rows and not index and shape is not Shape.UNUSED:
                shape = Shape(rows)
            tables.append(replace(table, shape=shape))
    return tables


def _corrected(tables: list[Table], entries: list[str]) -> list[Table]:
    """Each FIELD=HEADING holds in every table that has the heading; FIELD= undoes a guess."""
    for name, heading in (_pair(entry, "--column FIELD=HEADING") for entry in entries):
        if name not in list(Field):
            raise InputError(f"--column knows no field {shown(name)}. Use one of: {', '.join(Field)}.")
        headings = [[folded(table.heading(j)) for j in range(len(table.header))] for table in tables]
        if heading and not any(folded(heading) in known for known in headings):
            known = listed([table.heading(j) for table in tables for j in range(len(table.header))], 12)
            raise InputError(f"No column is headed {shown(heading)}. There are: {known}.")
        tables = [
            with_column(table, Field(name), known.index(folded(heading)) if heading else None)
            if not heading or folded(heading) in known
            else table
            for table, known in zip(tables, headings, strict=True)
        ]
    return tables


def _print_reading(table: Table) -> None:
    if table.shape is not Shape.UNUSED:
        columns = sorted(table.columns.items(), key=lambda item: item[1]) if not table.shape.is_matrix else []
        flags = "".join(f", {field}={table.heading(column)}" for field, column in columns)
        print(f"Read {table.name}: rows={table.shape}{flags}")
