"""mfl convert: a table or a benchmark file to a scenario file."""

import argparse
import sys
from pathlib import Path

from mfl.cli import arguments
from mfl.formats import files, scenario_file
from mfl.formats.benchmarks.layouts import LAYOUTS
from mfl.formats.choices import Choices
from mfl.formats.contents import settle
from mfl.formats.tables.arranging import arranged, as_list
from mfl.formats.tables.cells import folded
from mfl.formats.tables.guessing import with_column, with_shape
from mfl.formats.tables.profile import Column
from mfl.formats.tables.table import Shape, Table
from mfl.formats.tables.values.attributes import offers
from mfl.formats.tables.values.dates import DAY_FIRST, MONTH_FIRST
from mfl.formats.tables.values.vocabulary import OF_LINKS, Field
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown
from mfl.model.words import counted, listed
from mfl.writing import SCENARIO, Output


def add_parser(commands: arguments.Commands) -> None:
    parser = commands.add_parser("convert", help="turn tables or a benchmark file into a scenario file")
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV, TSV, a workbook, GeoJSON, a benchmark file or a scenario file")
    add("more", nargs="*", metavar="MORE", help="more tables, such as sites and customers beside their distances")
    add("--clients", metavar="FILE", help="a table of clients; the first then holds the facilities or the costs")
    add("--opening-cost", type=float, metavar="C", help="for facilities that have none in the file")
    add("--k", type=int, help="connections for each client that has no k of its own (default: the file's, or 1)")
    add("-o", "--output", required=True, metavar="OUT.json", help="the scenario file to write")
    add("--price-per-km", type=float, default=1.0, metavar="P", help="for places on Earth (default: 1)")
    add = parser.add_argument_group("where the guess is wrong, or the file ambiguous").add_argument
    add("--rows", choices=[shape.value for shape in Shape if shape is not Shape.UNUSED], help="what FILE's rows are")
    add("--table", action="append", default=[], metavar="NAME=ROWS", help="the same for a sheet or file, or unused")
    add("--column", action="append", default=[], metavar="FIELD=HEADING", help=f"FIELD: {', '.join(Field)}")
    add("--city", action="append", default=[], metavar="NAME=PLACE", help='PLACE: "Portland, OR" or "45.5, -122.7"')
    add("--decimal", choices=["point", "comma"], help="the decimal mark in numbers such as 1.234")
    add("--dates", choices=[DAY_FIRST, MONTH_FIRST], help="the order in dates such as 01/02/2030")
    add("--gaps", choices=["mirror", "no-link"], help="what a missing cost between the same places means")
    add("--no-link", type=float, metavar="N", help="a cost that stands for no route, such as 999999")
    add("--encoding", metavar="E", help="of a file that is not Unicode, such as cp1250")
    add("--layout", choices=list(LAYOUTS), help="of a benchmark file")
    parser.set_defaults(handler=_convert)


def _convert(args: argparse.Namespace) -> None:
    choices = Choices(
        k=args.k,
        opening_cost=args.opening_cost,
        price_per_km=args.price_per_km,
        decimal=args.decimal,
        encoding=args.encoding,
        layout=args.layout,
        dates=args.dates,
        gaps=args.gaps,
        no_link=args.no_link,
        apart=[_pair(entry, "--table NAME=ROWS")[0] for entry in args.table],
        cities=dict(_pair(entry, "--city NAME=PLACE") for entry in args.city),
    )
    paths = [Path(path) for path in (args.file, *args.more, args.clients) if path]
    output = Output(args.output, SCENARIO, paths)
    notes: list[str] = []
    found = _examine([(path.name, files.read_bytes(path)) for path in paths], args, choices, notes)
    reading = settle(files.gather(found, choices, notes), choices, notes)
    scenario = reading.scenario
    scenario.require_facilities()
    if args.price_per_km != 1 and isinstance(found, list) and not isinstance(scenario.costs, GreatCircle):
        notes.append("The costs are not distances on Earth, so --price-per-km is not used.")
    output.write(scenario_file.dumps(scenario))
    with arguments.beside(output):
        for table in found if isinstance(found, list) else ():
            _print_reading(table)
        print(reading.summary)
    for note in notes:
        print(f"mfl: {note}", file=sys.stderr)
    counts = (
        f"{counted(len(scenario.facilities), 'facility', 'facilities')}, {counted(len(scenario.clients), 'client')}"
    )
    with arguments.beside(output):
        print(f"Wrote {args.output}: {counts}, k = {scenario.k}, {scenario.costs.id} costs.")


def _examine(inputs: list[files.File], args: argparse.Namespace, choices: Choices, notes: list[str]) -> files.Found:
    if len(inputs) > 1:
        by_file = files.examine_all(inputs, choices, notes)
    elif isinstance(found := files.examine(inputs[0], choices, notes), list):
        by_file = [found]
    else:
        unpriced = args.opening_cost is not None and isinstance(found, Scenario)
        if unpriced or args.rows or args.table or args.column or args.city or args.price_per_km != 1:
            notes.append("The file is complete, so the options for tables are not used.")
        return found
    tables = _corrected([table for its in by_file for table in its], args.column)
    tables = _as_customers(tables, len(tables) - len(by_file[-1])) if args.clients else arranged(tables)
    if args.rows:
        first = [i for i in range(len(by_file[0])) if tables[i].shape is not Shape.UNUSED]
        first = [i for i in first if tables[i].shape.gives_costs == Shape(args.rows).gives_costs] or first or [0]
        tables = [with_shape(table, Shape(args.rows)) if i in first else table for i, table in enumerate(tables)]
    return _corrected(_reshaped(tables, args.table), args.column)  # another shape starts from its own columns


def _as_customers(tables: list[Table], first: int) -> list[Table]:
    """As `arranged`, where the user says that the tables from `first` on hold the customers, and the others do not."""
    shaped, sides = [], (Shape.SITES, Shape.CUSTOMERS)
    for part, (ours, theirs) in ((tables[:first], sides), (tables[first:], sides[::-1])):
        shapes = {Shape.BOTH: ours, theirs: Shape.UNUSED}
        for table in map(as_list, arranged(part)):
            shaped.append(with_shape(table, shapes[table.shape]) if table.shape in shapes else table)
    used = [table for table in shaped if table.shape is not Shape.UNUSED]
    joined = iter(arranged(used) if any(table.shape.gives_costs for table in used) else used)
    return [table if table.shape is Shape.UNUSED else next(joined) for table in shaped]


def _pair(entry: str, form: str) -> tuple[str, str]:
    key, equals, value = entry.partition("=")
    if not equals:
        raise InputError(f"{shown(entry)} has no equals sign. Write {form}.")
    return key.strip(), value.strip()


def _reshaped(tables: list[Table], entries: list[str]) -> list[Table]:
    for name, shape in (_pair(entry, "--table NAME=ROWS") for entry in entries):
        if shape not in list(Shape):
            raise InputError(f"--table knows no rows {shown(shape)}. Use one of: {', '.join(Shape)}.")
        if name not in (names := [table.name for table in tables]):
            raise InputError(f"No sheet or file is called {shown(name)}. There are: {listed(names, 12)}.")
        tables = [with_shape(table, Shape(shape)) if table.name == name else table for table in tables]
    return tables


def _corrected(tables: list[Table], entries: list[str]) -> list[Table]:
    """Each FIELD=HEADING holds in every table that has the heading; FIELD= undoes a guess."""
    for name, heading in (_pair(entry, "--column FIELD=HEADING") for entry in entries):
        if name not in list(Field):
            raise InputError(f"--column knows no field {shown(name)}. Use one of: {', '.join(Field)}.")
        columns = [_column(table, heading) for table in tables]
        if heading and columns.count(None) == len(tables):
            known = listed([column.label for table in tables for column in table.columns], 12)
            raise InputError(f"No column is headed {shown(heading)}. There are: {known}.")
        # A list of sites has a column "site" as well, and is no list of links for that.
        only_links = name in OF_LINKS and any(table.shape is Shape.LINKS for table in tables)
        tables = [
            with_column(table, Field(name), column)
            if (column is not None or not heading) and (table.shape is Shape.LINKS or not only_links)
            else table
            for table, column in zip(tables, columns, strict=True)
        ]
    return tables


def _column(table: Table, heading: str) -> Column | None:
    """By its heading, or else by the letter of one that has none."""
    found = [column for column in table.columns if heading and folded(column.label) == folded(heading)]
    return min(found, key=lambda column: not column.heading, default=None)


def _print_reading(table: Table) -> None:
    if table.shape is not Shape.UNUSED:
        fields = sorted(table.fields.items(), key=lambda item: item[1].at)
        flags = "".join(f", {field}={column.label}" for field, column in fields if field is not Field.CAPACITY)
        offered = "".join(f'; on offer: --column "{field}={column.label}"' for field, column in offers(table).items())
        print(f"Read {table.name}: rows={table.shape}{flags}{offered}")
