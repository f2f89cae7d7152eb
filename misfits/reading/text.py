"""From a path to text: unpacking, decoding and line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from .notes import Notes
from .options import give
from .problems import LIMITS, Problem, check_limit, shown

_BLOCK = 1 << 20
# UTF-32's little-endian mark starts like UTF-16's, so it comes first.
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8"}
_MARKS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["']([\w-]+)""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# What other code pages look like when read as Windows-1252: gaps, runs of accents, and symbols inside words.
_NOT_WESTERN = re.compile(r"\ufffd|[\xa1-\xff]{4}|[a-z][ŸŽŠƒ†‡ˆ‰‚„¤¥¦¨¯±³¶¸¹¼¾][a-z]|[A-Z][Ÿƒ†‡ˆ‰‚„¤¦¨¯±³¶¸¹¼¾][a-z]")


def read_bytes(path: Path) -> bytes:
    """The file's content, unpacked if it is gzipped."""
    try:
        check_limit(path.stat().st_size, "bytes")
        with path.open("rb") as file:
            data = _within_limit(file)
    except FileNotFoundError:
        raise FileNotFoundError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise Problem(f"it cannot be opened: {(error.strerror or str(error)).lower()}.") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _within_limit(gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (EOFError, OSError, zlib.error):
        raise Problem("the gzip file is cut off or damaged.") from None


def _within_limit(file: io.BufferedIOBase) -> bytes:
    content = io.BytesIO()
    while block := file.read(_BLOCK):
        check_limit(content.tell() + len(block), "bytes")
        content.write(block)
    return content.getvalue()


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """Text whose lines end in a line feed. A byte-order mark outranks `encoding`."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    text = _decode_as(data, known) if known else _guess(data, notes)
    # Joined files keep their marks, and DOS ended files with Ctrl-Z.
    text = _with_line_feeds(text).replace("\ufeff", "").rstrip("\x1a")
    if text.startswith("```") and text.rstrip().endswith("\n```"):  # pasted from Markdown
        text = text[text.index("\n") :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise Problem("the file is empty.")
    if control := _CONTROL.search(text):
        cause = f"the file is not text, is damaged, or needs {give('encoding')}: it holds {shown(control[0])}."
        raise Problem(cause, text.count("\n", 0, control.start()) + 1)
    return text


def is_utf8_beyond_ascii(data: bytes) -> bool:
    return not data.isascii() and data.decode(errors="ignore").encode() == data


def _with_line_feeds(text: str) -> str:
    # Python's csv module ends lines with two carriage returns when Windows adds its own.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(len(data[:2000]) / 16, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = _with_line_feeds(data[: error.start].decode(encoding, "replace"))
        cause = "is cut off inside a character" if error.end == len(data) else f"is not all {encoding}"
        raise Problem(f"the file {cause}. Check it and {give('encoding')}.", before.count("\n") + 1) from None
    except (LookupError, ValueError):
        raise Problem(f"the encoding {shown(encoding)} cannot be read. Give {give('encoding')}.") from None


def _guess(data: bytes, notes: Notes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        pass
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode())
    text = _with_line_feeds(data.decode("cp1252", "replace"))
    if _CONTROL.search(text.rstrip("\x1a"), 0, _BLOCK):
        raise Problem("the file is not text, and not an xlsx workbook or gzipped.")
    # Accents in a legacy code page hardly ever spell valid UTF-8, so a file with both is mixed or cut off.
    cells = re.split(rb"[,;\t\r\n]", data[:_BLOCK])
    if re.search(rb"[A-Za-z]\xc3[\x80-\xbf]", data) or any(map(is_utf8_beyond_ascii, cells)):
        return _decode_as(data, "utf-8")
    if odd := _NOT_WESTERN.search(text):
        cause = f"the text is neither UTF-8 nor Western European: {_word_at(text, odd.start())}."
        line, pages = text.count("\n", 0, odd.start()) + 1, "such as cp1250, cp1251, cp850, mac_roman, shift_jis or gbk"
        raise Problem(f"{cause} Name its code page with {give('encoding')}, {pages}.", line)
    example = _word_at(text, next(re.finditer(r"[^\x00-\x7f]", text)).start())
    notes.say(f"The text is not UTF-8 and was read as Windows-1252; if {example} is wrong, give {give('encoding')}.")
    return text


def _word_at(text: str, position: int) -> str:
    before, after = text[max(position - 20, 0) : position], text[position : position + 20]
    return shown(re.split(r'[ \t\n,;"<>]', before)[-1] + re.split(r'[ \t\n,;"<>]', after)[0])


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines and their numbers, split a block at a time so that no second copy of the text is held."""
    check_limit(text.count("\n"), "lines")
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK // 16)
        end = len(text) if end < 0 else end
        lines = text[start : end - (end == len(text) and text.endswith("\n"))].split("\n")
        if end - start > LIMITS["characters in a line"]:
            for offset, line in enumerate(lines):
                check_limit(len(line), "characters in a line", number + offset)
        yield from enumerate(lines, number)
        start, number = end + 1, number + len(lines)
