"""Lets TeX stand between dollar signs as it is typed. TOML has its own use for backslashes, and we for braces."""

import re

# As in Markdown, a span ends with its paragraph, and \$ is a dollar sign.
MATH = re.compile(r"(?<!\\)(\$\$?(?:(?!\n\n)(?:\\.|[^$\\]))+\$\$?)", re.DOTALL)
_TOKEN = re.compile(
    r"""\#[^\n]* | '''.*?'{3,5} | '[^'\n]*' | (?P<basic> "{3}(?:\\.|[^\\])*?"{3,5} | "(?:\\.|[^\\"\n])*" )""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[a-zA-Z]+|.)", re.DOTALL)
_TEX_WITH_N = "e|eq|eg|u|i|ot|otin|abla|mid|leq|geq|exists|subseteq"  # any other \n is a new line
_TOMLS_OWN = re.compile(rf'\\([\\"\n]|[btfr]|u[0-9a-fA-F]{{4}}|U[0-9a-fA-F]{{8}}|n(?!({_TEX_WITH_N})$).*)')


def as_toml(source: str) -> str:
    """A lesson's text, with TeX's backslashes doubled where TOML would read \\times as a tab and "imes"."""
    return _TOKEN.sub(lambda token: _in_string(token[0]) if token["basic"] else token[0], source)


def _in_string(string: str) -> str:
    pieces = MATH.split(string)
    return "".join(_in_math(piece) if n % 2 else _in_prose(piece) for n, piece in enumerate(pieces))


def _in_prose(text: str) -> str:
    return _ESCAPE.sub(lambda escape: r"\\$" if escape[0] == r"\$" else escape[0], text)


def _in_math(span: str) -> str:
    """A span whose backslashes are all TOML's own has been escaped by its writer."""
    if all(_TOMLS_OWN.fullmatch(escape) for escape in _ESCAPE.findall(span)):
        return span
    return span.replace("\\", "\\\\").replace('\\\\"', '\\"')
