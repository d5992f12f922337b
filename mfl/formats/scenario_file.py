"""The scenario file: JSON, one facility or client a line."""

import json

from mfl.model.document import from_document, to_document
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError


def dumps(scenario: Scenario) -> str:
    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def block(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"    {line(entry)}" for entry in value) + "\n  ]"
        return line(value)

    return "{\n" + ",\n".join(f'  "{key}": {block(value)}' for key, value in to_document(scenario).items()) + "\n}\n"


def loads(text: str, k: int | None = None) -> Scenario:
    """The scenario in a file's text; `k` replaces its own."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Mend that place, or save the scenario again."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("The file's JSON is nested too deeply or holds an endless number. Save it again.") from None
    return from_document(document, k)
