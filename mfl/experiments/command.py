"""A schedule as the command that runs it."""

import shlex
from pathlib import Path

from mfl.algorithms.plugins import Plugin
from mfl.experiments.schedule import AXES, Schedule


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def written(value: object) -> str:
    return str(value).removesuffix(".0")


def command(schedule: Schedule) -> str:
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
    for name in ("first_seed", "time_limit"):
        if getattr(schedule, name) != getattr(Schedule, name):
            words += [flag(name), written(getattr(schedule, name))]
    return shlex.join([*words, "--csv", "sweep.csv"])
