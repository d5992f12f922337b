"""The scenario file: JSON, one facility or client a line."""

import json
import re
from collections import Counter
from collections.abc import Mapping

from mfl.model.document import FORMAT, LINK, from_document, to_document
from mfl.model.scenario import Scenario
from mfl.model.validation import MAX_CLIENTS, MAX_PAIRS, InputError, shown

_START = re.compile(r'\s*(?://[^\n]*\n\s*)?(\{|\[\s*[\[\]{"\d])')


def recognises(text: str) -> bool:
    """Any JSON, broken or not: its faults are better told as JSON's than as a table's."""
    return _START.match(text) is not None or f'"{FORMAT}"' in text[:1000]


def dumps(scenario: Scenario, link: Mapping[str, str] | None = None) -> str:
    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def block(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {line(entry)}" for entry in value) + "\n  ]"
        return line(value)

    document = to_document(scenario) | ({LINK: dict(link)} if link else {})
    return "{\n" + ",\n".join(f'  "{key}": {block(value)}' for key, value in document.items()) + "\n}\n"


def loads(text: str, k: int | None = None) -> Scenario:
    """The scenario in a file's text; `k` replaces its own."""
    # Far past the limits, refuse by counting: parsing would take many times the file's size in memory.
    if text.count("{") + text.count("[") > 5 * MAX_CLIENTS or text.count(",") > MAX_PAIRS + 10 * MAX_CLIENTS:
        raise InputError(
            f"The file holds over {MAX_CLIENTS:,} clients or {MAX_PAIRS:,} costs, which are the limits. "
            "Use a smaller scenario."
        )
    return from_document(parsed(text), k)


def parsed(text: str) -> object:
    """JSON, with its faults in plain words."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Mend that place, or save the file again."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("The file's JSON is nested too deeply or holds an endless number. Save it again.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"The key {shown(key)} appears twice in one entry. Remove one of the two.")
    return entry
