"""A plan as the command that runs it."""

import shlex
from pathlib import Path

from mfl.algorithms.plugins import Plugin
from mfl.experiments.schedule import AXES, Plan


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def written(value: object) -> str:
    return str(value).removesuffix(".0")


def command(plan: Plan) -> str:
    words = ["mfl", "sweep", "--algorithm", *(kind.id for kind in plan.kinds)]
    for plugin in dict.fromkeys(filter(None, map(Plugin.of, plan.kinds))):
        path = Path(plugin.path)  # the server's own folders are not a visitor's business
        words += ["--plugin", path.name if path.is_absolute() else plugin.path]
    for name, values in plan.axes.items():
        if list(values) != [AXES[name].default]:
            words += [flag(name), *map(written, values)]
    for name, numbers in plan.options.items():
        words += ["--option", *(f"{name}={written(number)}" for number in numbers)]
    words += ["--seeds", str(plan.seeds)]
    for name in ("first_seed", "time_limit"):
        if getattr(plan, name) != getattr(Plan, name):
            words += [flag(name), written(getattr(plan, name))]
    return shlex.join([*words, "--csv", "sweep.csv"])
