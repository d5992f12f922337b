"""Fails unless the named lesson's texts can be filled in, and each question has one right answer."""

import sys
from pathlib import Path

from mfl.lessons.facts import Facts, evaluate, filled, on_screen
from mfl.lessons.reader import read_lesson

lesson = read_lesson(Path(sys.argv[1]))
known = {name: Facts(example) for name, example in lesson.runs.items()}
for screen in lesson.screens:
    facts = on_screen(known, screen)
    print(filled(screen.text + screen.question + screen.reveal, facts))
    assert sum(bool(evaluate(choice.when, facts)) for choice in screen.choices) == bool(screen.choices)
