"""What the tests of formats share."""

import io
import os
from pathlib import Path

import openpyxl
import pytest

from mfl import Scenario
from mfl.formats.choices import Choices
from mfl.formats.files import examine
from mfl.formats.tables.assembly import assemble


def read(content, **choices):
    """The scenario in a file's content, and its notes as one text."""
    notes, choices = [], Choices(**choices)
    found = examine(content.encode() if isinstance(content, str) else content, "file", choices, notes)
    return found if isinstance(found, Scenario) else assemble(found, choices, notes), " ".join(notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def benchmark(name):
    if not os.environ.get("MFL_BENCHMARK_DATA"):
        pytest.skip("MFL_BENCHMARK_DATA is not set")
    return Path(os.environ["MFL_BENCHMARK_DATA"]) / name
