"""Sheets of exercises and their key, as one download."""

import hashlib
import io
import itertools
import zipfile
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from string import Template

from mfl.lessons.exercises.exercise import Exercise
from mfl.lessons.exercises.topics import Topic, exercise
from mfl.model.validation import InputError, whole

MOST_SHEETS = 500
_TRIES = 12  # for a sheet unlike all before it; one topic alone may have only a few hundred exercises
_TO_A_PAGE = 5  # exercises; any five fit both A4 and Letter

Sheet = list[tuple[Topic, Exercise]]


def download(seed: int, count: int, topics: Sequence[str]) -> tuple[str, bytes]:
    """The name and content of a ZIP file with `count` sheets, each with one exercise on every topic.

    The key is a file of its own in there, so that printing the sheets cannot print it too.
    """
    if not topics:
        raise InputError("A sheet needs a topic. Choose at least one.")
    mark, dealt = batch(seed, topics), list(_dealt(seed, whole(count, "The number of sheets", 1, MOST_SHEETS), topics))
    pages = "".join(page for number, sheet in enumerate(dealt, 1) for page in _pages(number, sheet, mark))
    keys = "".join(_key(number, sheet, mark, seed) for number, sheet in enumerate(dealt, 1))
    documents = {
        f"sheets-{mark}.html": _document(f"Exercises, batch {mark}", pages),
        f"key-{mark}-do-not-hand-out.html": _document(f"Key to batch {mark}", keys),
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, document in documents.items():
            archive.writestr(name, document)
    return f"exercises-{mark}.zip", packed.getvalue()


def batch(seed: int, topics: Sequence[str]) -> str:
    """The mark that sheets share with their key. It stands in for the seed, which gives the answers away."""
    letters = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so that it spells no word
    digest = hashlib.sha256(f"{seed} {' '.join(topics)}".encode()).digest()
    return "".join(letters[byte % len(letters)] for byte in digest[:4])


def _pages(number: int, sheet: Sheet, mark: str) -> Iterator[str]:
    """The pages are cut here, and not by the browser, so that each has its heading."""
    posed = [_posed(n, topic, one) for n, (topic, one) in enumerate(sheet, 1)]
    starts = range(0, len(posed), _TO_A_PAGE)
    for page, start in enumerate(starts, 1):
        yield (
            f'<section class="page"><header><h1>Sheet {number}</h1>'
            f'<p>Batch {mark}, page {page} of {len(starts)}</p><p class="name">Name:</p></header>'
            f"{''.join(posed[start : start + _TO_A_PAGE])}</section>"
        )


def _key(number: int, sheet: Sheet, mark: str, seed: int) -> str:
    answers = "".join(f"<li><b>{escape(one.key)}.</b> {escape(' '.join(one.working))}</li>" for _, one in sheet)
    return (
        f'<section class="key"><header><h1>Key to sheet {number}</h1>'
        f"<p>Batch {mark}, from seed {seed}. Do not hand out.</p></header><ol>{answers}</ol></section>"
    )


def _dealt(seed: int, count: int, topics: Sequence[str]) -> Iterator[Sheet]:
    laps, seen = itertools.count(), set()
    for _ in range(count):
        for lap in itertools.islice(laps, _TRIES):
            pairs = [exercise(seed, lap * len(topics) + number, topics) for number in range(1, len(topics) + 1)]
            if (content := repr([(one.table, one.given) for _, one in pairs])) not in seen:
                break
        seen.add(content)
        yield pairs


def _posed(number: int, topic: Topic, one: Exercise) -> str:
    headings, rows = one.table
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = "".join(f'<tr><th scope="row">{name}</th><td>{"</td><td>".join(cells)}</td></tr>' for name, *cells in rows)
    answer = "".join(f"<span>{choice}</span>" for choice in one.choices) or '<span class="blank"></span>'
    return (
        f"<article><table><tr>{head}</tr>{body}</table><h2>{number}. {escape(topic.title)}</h2>"
        f'<p class="rule">{escape(topic.rule)}</p><p>{escape(one.given)}<br><b>{escape(one.question)}</b></p>'
        f'<p class="answer">{answer}</p></article>'
    )


def _document(title: str, body: str) -> str:
    page = files("mfl.lessons.exercises").joinpath("sheets.html").read_text(encoding="utf-8")
    return Template(page).substitute(title=title, body=body)
