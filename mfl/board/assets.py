"""The browser's files: plain JavaScript modules and style sheets, with no build step."""

from functools import cache
from pathlib import Path

from mfl.board.pictures.pieces import key_of

WEB = Path(__file__).parent / "web"


@cache
def sources() -> dict[str, str]:
    return {path.name: path.read_text(encoding="utf-8") for path in sorted(WEB.iterdir()) if path.is_file()}


@cache
def folder_name() -> str:
    """Changes with the code, so that no browser runs a cached module of another release."""
    return f"web_{key_of(sources())}"
