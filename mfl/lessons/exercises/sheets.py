"""Sheets of exercises and their key, each as one HTML file to print."""

import itertools
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from string import Template

from mfl.lessons.exercises.exercise import Exercise
from mfl.lessons.exercises.topics import Topic, exercise

_TRIES = 12  # for a sheet unlike all before it; one topic alone may have only a few hundred exercises


def sheets(seed: int, count: int, topics: Sequence[str]) -> str:
    """`count` sheets, each with one exercise on every topic. They leave out the seed, which gives the answers."""
    pages = (
        f'<section class="sheet"><header><h1>{heading}</h1><p>Name:</p></header>'
        f"{''.join(_posed(n, *pair) for n, pair in enumerate(pairs, 1))}</section>"
        for heading, pairs in _dealt(seed, count, topics)
    )
    return _document("Exercises", "".join(pages))


def key(seed: int, count: int, topics: Sequence[str]) -> str:
    """The answers to the same sheets, with their working."""
    pages = (
        f'<section class="key"><h1>{heading}: the key, from seed {seed}</h1><ol>'
        + "".join(f"<li><b>{escape(one.key)}.</b> {escape(' '.join(one.working))}</li>" for _, one in pairs)
        + "</ol></section>"
        for heading, pairs in _dealt(seed, count, topics)
    )
    return _document(f"Key, seed {seed}", "".join(pages))


def _dealt(seed: int, count: int, topics: Sequence[str]) -> Iterator[tuple[str, list[tuple[Topic, Exercise]]]]:
    laps, seen = itertools.count(), set()
    for sheet in range(1, count + 1):
        for lap in itertools.islice(laps, _TRIES):
            pairs = [exercise(seed, lap * len(topics) + number, topics) for number in range(1, len(topics) + 1)]
            if (content := repr([(one.table, one.given) for _, one in pairs])) not in seen:
                break
        seen.add(content)
        yield f"Sheet {sheet}", pairs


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
