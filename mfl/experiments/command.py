"""A schedule as the command that runs it."""

import re
import shlex
from hashlib import blake2b
from pathlib import Path

from mfl.algorithms.plugins import Plugin
from mfl.experiments.schedule import AXES, Schedule


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def written(value: object) -> str:
    return str(value).removesuffix(".0")


def command(schedule: Schedule) -> str:
    """For a schedule of random instances."""
    return shlex.join([*_words(schedule), "--csv", file_name(schedule)])


def file_name(schedule: Schedule) -> str:
    """Its own, since a sweep adds to a file that exists: as in sweep-clients-3fa2c1.csv."""
    varied = [name for name, values in {**schedule.axes, **schedule.options}.items() if len(values) > 1]
    mark = blake2b(shlex.join(_words(schedule)).encode(errors="replace"), digest_size=3).hexdigest()
    return re.sub(r"[^a-z0-9]+", "-", " ".join(["sweep", *varied[:2], mark]).lower()) + ".csv"


def _words(schedule: Schedule) -> list[str]:
    words = ["mfl", "sweep", "--algorithm", *(kind.id for kind in schedule.kinds)]
    for plugin in dict.fromkeys(filter(None, map(Plugin.of, schedule.kinds))):
        path = Path(plugin.path)  # the server's own folders are not a visitor's business
        words += ["--plugin", path.name if path.is_absolute() else plugin.path]
    for name, values in schedule.axes.items():
        if list(values) != [AXES[name].default]:
            words += [flag(name), *map(written, values)]
    for name, numbers in schedule.options.items():
        words += ["--option", *(f"{name}={written(number)}" for number in numbers)]
    words += ["--seeds", str(schedule.seeds)]
    for name in ("first_seed", "time_limit", "run_limit"):
        if getattr(schedule, name) != getattr(Schedule, name):
            words += [flag(name), written(getattr(schedule, name))]
    return words
