"""The sites of one network as CSV, or with its customers and assumptions as a workbook. Names stay text."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.briefing import Briefing
from mfl.analysis.backups.sites import closed_sites
from mfl.formats.decisions import as_text

Value = str | float | date | None
Record = dict[str, Value]
_LONGEST_TEXT = 32_000  # a spreadsheet's cell holds little more
# What XML cannot hold, and an underscore that a spreadsheet would take for the start of such an escape.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def site_records(briefing: Briefing, alternative: Alternative) -> dict[int, Record]:
    """By facility, at full precision. Those that it closes come last."""
    scenario, outage_cost = briefing.scenario, briefing.assumptions.outage_cost
    names = _customer_names(briefing)
    records: dict[int, Record] = {}
    made_up = set(briefing.made_up_costs)
    others = [kind for kind in briefing.made_up if kind != "opening costs"]
    for site in [*briefing.sites(alternative), *closed_sites(alternative)]:
        facility, closes = scenario.facilities[site.facility], site.facility in alternative.closed
        opener = site.opened_by
        when = None if opener is None else scenario.clients[opener].date
        records[site.facility] = {
            "site": scenario.names[site.facility],
            "already_open": site.already_open,
            "opened_at_arrival": None if opener is None else opener + 1,
            **({"opened_on": when} if scenario.by_date else {}),
            "opening_cost": 0.0 if closes else float(briefing.rules.fees[site.facility]),
            "connection_cost": site.connection_cost,
            "demand_served_first": site.demand,
            "demand_backed_up": float(scenario.weights[list(site.backup_for)].sum()),
            "demand_cut_off_if_only_it_fails": site.cut_off_alone,
            "expected_demand_cut_off_if_it_fails": site.at_stake,
            "expected_loss_if_it_fails": None if outage_cost is None else outage_cost * site.at_stake,
            "customers_served_first": len(site.first_for),
            "customers_backed_up": len(site.backup_for),
            "serves_first": _joined([names[i] for i in site.first_for]),
            "backs_up": _joined([names[i] for i in site.backup_for]),
            "action": "close" if closes else "keep" if site.already_open else "open",
            "must": facility.must,
            "capacity": site.capacity,
            "over_capacity": site.overloaded,
            "demand_after_worst_failure": site.peak,
            "worst_failure": None if site.peak_after is None else scenario.names[site.peak_after],
            "over_capacity_after_a_failure": site.overloaded_by_a_failure,
            "network": alternative.name,
            "recommended": alternative is briefing.recommended,
            "made_up": _joined(["opening cost", *others] if site.facility in made_up else others),
        }
    return records


def customer_records(briefing: Briefing, alternative: Alternative) -> list[Record]:
    scenario, storms = briefing.scenario, briefing.exposures.get(alternative)
    short = set(alternative.short)
    return [
        {
            "customer": name,
            "arrival": i + 1,
            "demand": scenario.clients[i].weight,
            "served_by": scenario.names[first],
            "backups": _joined([scenario.names[j] for j in backups]),
            **({"one_storm_can_cut_off": bool(storms.to_one_storm[i])} if storms else {}),
            **({"left_short": i in short} if short else {}),
        }
        for i, (name, (first, *backups)) in enumerate(zip(_customer_names(briefing), alternative.links, strict=True))
    ]


def _customer_names(briefing: Briefing) -> list[str]:
    return [client.name or str(number) for number, client in enumerate(briefing.scenario.clients, 1)]


def _joined(names: Sequence[str]) -> str:
    text = "; ".join(names)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT].rpartition('; ')[0]}; and more"


def to_csv(briefing: Briefing, alternative: Alternative) -> bytes:
    out = io.StringIO()
    for row in _rows(list(site_records(briefing, alternative).values())):
        csv.writer(out).writerow([as_text(value) if isinstance(value, str) else value for value in row])
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads accents


def to_xlsx(briefing: Briefing, alternative: Alternative, notes: Sequence[str]) -> bytes:
    """`notes` say what the figures rest on."""
    book, out = Workbook(write_only=True), io.BytesIO()
    _add_sheet(book, "Sites", _rows(list(site_records(briefing, alternative).values())))
    _add_sheet(book, "Customers", _rows(customer_records(briefing, alternative)))
    _add_sheet(book, "Assumptions", [["assumptions"], *([note] for note in notes)])
    book.save(out)
    return out.getvalue()


def _rows(records: Sequence[Record]) -> list[Sequence[Value]]:
    return [list(records[0]), *(list(record.values()) for record in records)]


def _add_sheet(book: Workbook, title: str, rows: Sequence[Sequence[Value]]) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "B2"
    for number, column in enumerate(zip(*rows[:200], strict=True), 1):
        widest = max(len(value) if isinstance(value, str) else 14 for value in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(widest, 60) + 2
    for row in rows:
        cells = [WriteOnlyCell(sheet) for _ in row]
        for cell, value in zip(cells, row, strict=True):
            _fill(cell, value)
            if row is rows[0]:
                cell.font = Font(bold=True)
        sheet.append(cells)


def _fill(cell: Cell, value: Value) -> None:
    if not isinstance(value, str):
        cell.value = value
        if isinstance(value, float) and value >= 1000:
            cell.number_format = "#,##0"
    elif value:
        cell.value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
        cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
        if as_text(value) != value:
            cell.quotePrefix = True  # so that it stays text when the cell is edited, too
