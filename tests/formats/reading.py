"""What the tests of formats share."""

import io
import os
from pathlib import Path

import openpyxl
import pytest

from mfl.formats import files
from mfl.formats.choices import Choices
from mfl.formats.contents import settle
from mfl.formats.tables.arranging import arranged


def read(content, **choices):
    """The scenario in a file's content, and its notes as one text."""
    notes = []
    reading = files.read(content.encode() if isinstance(content, str) else content, Choices(**choices), notes)
    return reading.scenario, " ".join(notes)


def read_files(inputs, **choices):
    """As `read`, for one file or several, each a name with its content."""
    inputs = [(name, data.encode() if isinstance(data, str) else data) for name, data in inputs]
    if len(inputs) == 1:
        return read(inputs[0][1], **choices)
    notes, choices = [], Choices(**choices)
    tables = arranged([table for its in files.examine_all(inputs, choices, notes) for table in its])
    return settle(files.gather(tables, choices, notes), choices, notes).scenario, " ".join(notes)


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
