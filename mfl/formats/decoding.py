"""From bytes to text, whichever program saved them."""

import codecs
import re

from charset_normalizer import from_bytes

from mfl.formats.tables.geography import cities
from mfl.formats.tables.values.vocabulary import WORD_FILE
from mfl.model.validation import InputError, shown

CODE_PAGES: dict[str, str] = WORD_FILE["code_pages"]
_MARKS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's first: its mark starts with UTF-16's
_SAMPLE = 1_000_000
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_FENCED = re.compile(r"\s*```\w*\n(.*)\n```\s*", re.DOTALL)


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text, with \\n for line ends. `encoding` is for a file that is not Unicode; a guess at it is noted."""
    if wide := _wide_encoding(data):
        text = _decoded(data, wide)
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        if len(_CONTROL.findall(data[:4096].decode("latin-1"))) > 2 + len(data[:4096]) // 20:
            raise InputError("This file holds neither text nor a workbook. Save it as CSV or XLSX.")
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            text = _decoded(data, encoding) if encoding else _guessed(data, error.start, notes)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    fenced = _FENCED.fullmatch(text := text.lstrip("\ufeff").rstrip("\x1a\x00"))
    return "\n" + fenced[1] if fenced else text  # the line numbers stay


def _wide_encoding(data: bytes) -> str | None:
    if marked := next((encoding for encoding in _MARKS if data.startswith("\ufeff".encode(encoding))), None):
        return marked
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"The encoding {shown(encoding)} is unknown. Use one of: {', '.join(CODE_PAGES)}.") from None
    except ValueError:
        raise InputError(f"The file is not whole {encoding} text. Save it again, as CSV UTF-8.") from None


def _guessed(data: bytes, first: int, notes: list[str]) -> str:
    """`first` is where the data stops being UTF-8."""
    start = max(data.rfind(b"\n", 0, first), data.rfind(b"\r", 0, first)) + 1
    line = len(data[:start].splitlines()) + 1
    sample = data[max(start - _SAMPLE, 0) : first + _SAMPLE].decode(errors="surrogateescape")
    strays = len(_STRAY.findall(sample))
    if len(sample) - len(sample.encode("ascii", "ignore")) >= 2 * strays:
        raise InputError(f"Line {line} has a letter in another encoding than the rest, UTF-8. Type it again.")
    encoding = _code_page(data[start : first + _SAMPLE])
    text = _decoded(data, encoding)
    word = re.search(r"[^\s,;\"]{0,20}[^\x00-\x7f][^\s,;\"]{0,20}", data[start : first + 80].decode(encoding, "ignore"))
    notes.append(
        f"The file does not name its encoding. Taken as {CODE_PAGES[encoding]} ({encoding}), line {line} has "
        f"{shown(word[0] if word else '')}. If that is wrong, choose the encoding or save the file as CSV UTF-8."
    )
    return text


def _code_page(data: bytes) -> str:
    """Statistics need more text than a few names give, so they come last."""
    # Digits and separators would drown the few words that tell code pages apart.
    words = b" ".join(dict.fromkeys(word for word in re.split(rb"[\s,;\"]+", data)[:50_000] if not word.isascii()))
    readings = {encoding: words.decode(encoding, "replace") for encoding in CODE_PAGES}
    places = {encoding: cities.known_words(text) for encoding, text in readings.items() if "\ufffd" not in text}
    if any(places.values()):
        return max(places, key=lambda encoding: places[encoding])
    if _looks_western(readings["cp1252"]):
        return "cp1252"
    best = from_bytes(words, cp_isolation=list(CODE_PAGES), threshold=1.0).best()
    encoding = best.encoding if best and best.encoding in CODE_PAGES else "cp1252"
    # Two Cyrillic letters pass for one Korean or Chinese sign; the capitals give them away.
    cyrillic = re.fullmatch("([А-Я][а-я]{2,} ?)+", readings["cp1251"])
    return "cp1251" if cyrillic and encoding != "cp1253" else encoding


def _looks_western(words: str) -> bool:
    sign_in_word = r"[^\W\d_][£¥§©¬®¯±¶¹³¼½¾¿×÷ˆ‰‹›˜†‡ƒŸ]|[£¥¹³¼½¾¯×÷ˆ‰˜†‡ƒŸ][^\W\d_]"
    return not re.search(f"\ufffd|[^\\x00-\\x7f\\xa0]{{3}}|{sign_in_word}", words)
