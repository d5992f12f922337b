"""Fails unless the named lesson's texts can be filled in, and each question has one right answer."""

import sys
from pathlib import Path

from mfl.lessons.facts import Facts, evaluate, filled
from mfl.lessons.reader import read_lesson

lesson = read_lesson(Path(sys.argv[1]))
facts = {name: Facts(example) for name, example in lesson.runs.items()}
for screen in lesson.screens:
    print(filled(screen.text + screen.question + screen.reveal, facts))
    assert sum(bool(evaluate(choice.when, facts)) for choice in screen.choices) == bool(screen.choices)
