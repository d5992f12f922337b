"""What the mfl on Python's path offers and computes, as plain data.

Each release's record, such as `4cbed5a.json`, is this file's output with that release on the path:
PYTHONPATH=ITS_FOLDER python -P offered.py
"""

import dataclasses
import importlib
import inspect
import io
import json
import re
import tempfile
from contextlib import redirect_stdout, suppress
from pathlib import Path

import mfl
from mfl.algorithms.registry import find
from mfl.cli import main
from mfl.formats import scenario_file, share_link
from mfl.model.costs import COST_MODELS
from mfl.scenarios.worst_cases import lower_bound_tree

# What mfl/algorithms/greedy.py showed to the authors of plug-ins.
PLUG_IN_IMPORTS = {
    "mfl.algorithms.base": ["Algorithm", "Decision", "Request", "cheapest"],
    "mfl.algorithms.pictures": ["connection_step", "price_bars"],
    "mfl.algorithms.steps": ["Bars", "Spotlight", "Step"],
    "mfl.model.arrays": ["Floats"],
    "mfl.model.words": ["amount"],
}
SWEEP = ["sweep", "--facilities", "5", "--clients", "9", "--k", "2", "--seeds", "1", "--workers", "1"]
SWEEP += ["--algorithm", "nonmetric", "metric-meyerson", "--pattern", "uniform", "clustered", "hotspot"]
SWEEP += ["--order", "random", "--needs", "mixed"]
OPTIONS = {"x": 3.0, "unit": 1.0, "horizon": 5, "beta": 0.5}


def parameters(thing):
    """Each as it would be written in the definition: "scenario", "seed=0", or "*options=None" if by name only."""
    with suppress(TypeError, ValueError):
        return [
            "*" * (p.kind >= p.KEYWORD_ONLY) + p.name + ("" if p.default is p.empty else f"={p.default!r}")
            for p in inspect.signature(thing).parameters.values()
        ]
    return []


def names():
    """The parameters of each public name, and of each public member of a class."""
    found = {}
    for module, own in {"mfl": mfl.__all__, **PLUG_IN_IMPORTS}.items():
        for name in own:
            thing = getattr(importlib.import_module(module), name)
            found[f"{module}.{name}"] = parameters(thing) if name != "Floats" else []
            if inspect.isclass(thing) and not issubclass(thing, Exception):
                fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
                for member in sorted(m for m in {*dir(thing), *fields} if not m.startswith("_")):
                    found[f"{module}.{name}.{member}"] = parameters(getattr(thing, member, None))
    return found


def flags(command):
    with redirect_stdout(io.StringIO()) as printed, suppress(SystemExit):
        main([command, "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", printed.getvalue().partition("\n\n")[0])))


def replay(query):
    """A link's decisions, client by client as "opened>connected", and its total; or None if it is refused."""
    shared = share_link.read(query, share_link.unpack(query["s"]))
    with suppress(mfl.InputError):
        trace = mfl.run(shared.scenario, shared.algorithm, seed=shared.seed, options=shared.options)
        told = ("".join(map(str, a.opened)) + ">" + "".join(map(str, a.connected)) for a in trace.arrivals)
        return [" ".join(told), trace.cost.total]
    return None


def _scenario(model, seed):
    if model == "tree":
        return lower_bound_tree(2)
    costs = {"matrix": mfl.Tariffs(), "range": mfl.RangeLimit(80), "squared": mfl.Squared(0.02)}.get(model)
    drawn = mfl.generate(7, 14, k=3, mixed_k=seed % 2, seed=seed, opening_cost=40, spread=0.9, costs=costs)
    sites = [mfl.Facility(x=round(f.x, 2), y=round(0.8 * f.y, 2), cost=round(f.cost, 3)) for f in drawn.facilities]
    clients = [
        mfl.Client(costs=row.round(3), k=c.k, name=f"Zoë {i}")
        if model == "matrix"
        else mfl.Client(x=round(c.x, 2), y=round(0.8 * c.y, 2), k=c.k, weight=1 + (seed % 3 == 0) * i / 4)
        for i, (c, row) in enumerate(zip(drawn.clients, drawn.matrix, strict=True))
    ]
    costs = {"matrix": mfl.Matrix(), "great-circle": mfl.GreatCircle(0.01)}.get(model, costs or COST_MODELS[model]())
    return mfl.Scenario(sites, clients, 3, costs, mfl.Wording(currency="€" * (seed % 2)))


def _case(model, seed):
    scenario, links = _scenario(model, seed), []
    for algorithm in mfl.algorithm_ids():
        tuned = {option.name: OPTIONS[option.name] for option in find(algorithm).options if option.name in OPTIONS}
        for options in [{}, tuned][: 1 + bool(tuned)]:
            query = share_link.settings(share_link.Shared(scenario, algorithm, seed, options, 3))
            links.append([query, replay({**query, "s": share_link.pack(scenario)})])
    file, packed = scenario_file.dumps(scenario), share_link.pack(scenario)
    return {"file": file, "s": packed, "optimum": mfl.solve(scenario).total, "links": links}


def _lines(value, depth=3):
    """JSON with one entry a line, down to `depth`."""
    if isinstance(value, dict) and depth:
        return "{\n" + ",\n".join(f"{json.dumps(key)}: {_lines(v, depth - 1)}" for key, v in value.items()) + "\n}"
    return json.dumps(value, ensure_ascii=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        main([*SWEEP, "--csv", f"{folder}/sweep.csv"])
        swept = Path(folder, "sweep.csv").read_text()
    record = {
        "names": names(),
        "flags": {command: flags(command) for command in ("app", "run", "optimum", "sweep", "convert", "brief")},
        "cases": {model: _case(model, seed) for seed, model in enumerate(COST_MODELS)},
        "sweep": swept,
    }
    print(_lines(record))
