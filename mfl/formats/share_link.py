"""A share link's query: the scenario file, deflated, beside readable settings. The link's path is the page."""

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from mfl.algorithms.registry import DEFAULT, find, settle_options
from mfl.formats import scenario_file
from mfl.model.costs import Spatial
from mfl.model.document import LINK, to_document
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown, whole

MAX_PACKED = 32_000  # characters; Streamlit's server refuses about twice that
MAX_UNPACKED = 5_000_000
_MAX_NUMBERS = 30_000  # past this, packing would take long only to prove too large
MAX_NAME = 80
_OPTION, _VIEW = "option.", "view."


@dataclass(frozen=True)
class Shared:
    """What a link holds. `view` has the pages' own choices, such as the lesson on show."""

    scenario: Scenario
    algorithm: str = DEFAULT
    seed: int = 0
    options: Mapping[str, float] = field(default_factory=dict)
    cursor: int = 0
    view: Mapping[str, str] = field(default_factory=dict)
    name: str = ""  # the board's, in the list of scenarios


def pack(scenario: Scenario) -> str | None:
    """The scenario as a link's text, or None if it is too large for one."""
    per_client = 4 if isinstance(scenario.costs, Spatial) else len(scenario.facilities)
    if len(scenario.clients) * per_client > _MAX_NUMBERS:
        return None
    data = json.dumps(to_document(scenario), separators=(",", ":"), ensure_ascii=False).encode()
    packed = base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
    return packed if len(packed) <= MAX_PACKED and len(data) <= MAX_UNPACKED else None


def unpack(packed: str) -> Scenario:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_UNPACKED + 1)
        if len(data) <= MAX_UNPACKED and not inflater.eof:
            raise ValueError
        text = data[:MAX_UNPACKED].decode(errors="replace")
    except (ValueError, zlib.error):
        raise InputError("This link is damaged, or was cut short. Copy it again, whole, or ask for the file.") from None
    if len(data) > MAX_UNPACKED:
        raise InputError(f"This link unpacks to over {MAX_UNPACKED // 10**6} MB. Ask for the scenario file instead.")
    return scenario_file.loads(text)


def settings(shared: Shared) -> dict[str, str]:
    """The query, but for the scenario, which goes under "s"."""
    return {
        "algorithm": shared.algorithm,
        "seed": str(shared.seed),
        "cursor": str(shared.cursor),
        **({"name": shared.name} if shared.name else {}),
        **{_OPTION + name: repr(value) for name, value in shared.options.items()},
        **{_VIEW + name: value for name, value in shared.view.items()},
    }


def read(query: Mapping[str, str], scenario: Scenario) -> Shared:
    """What a query says to do with its `scenario`."""

    def under(prefix: str) -> dict[str, str]:
        return {key.removeprefix(prefix): value for key, value in query.items() if key.startswith(prefix)}

    kind, count = find(query.get("algorithm", DEFAULT)), len(scenario.clients)
    options = {name: _number(value, f"option {name}") for name, value in under(_OPTION).items()}
    settled = settle_options(kind, options)
    return Shared(
        scenario,
        kind.id,
        whole(_number(query.get("seed", "0"), "seed"), "The link's seed"),
        {name: settled[name] for name in options},
        whole(_number(query.get("cursor", str(count)), "cursor"), "The link's cursor", 0, count),
        under(_VIEW),
        " ".join(query.get("name", "").split())[:MAX_NAME],
    )


def to_file(shared: Shared, page: str) -> str:
    """A scenario file that also holds all else that a link to that `page` would."""
    return scenario_file.dumps(shared.scenario, {"page": page, **settings(shared)})


def query_in(file: bytes) -> dict[str, str] | None:
    """What a sound scenario file says of its link, if anything: the query, and the "page"."""
    saved = json.loads(file.decode(json.detect_encoding(file), errors="replace")).get(LINK)
    return {key: str(value) for key, value in saved.items()} if isinstance(saved, dict) else None


def _number(value: str, what: str) -> float:
    try:
        return float(value)
    except ValueError:
        raise InputError(f"The link's {what} is {shown(value)}, not a number. Copy the link again, whole.") from None
