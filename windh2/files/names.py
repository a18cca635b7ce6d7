"""What users call their scenarios, and the file names made from that."""

import re
import unicodedata

from ..errors import InputError

LONGEST_NAME = 80
_UNNAMED_FILE = "windh2"
_LONGEST_STEM_BYTES = 200  # file systems allow 255 in all
# Windows forbids these and browsers blank them out; their full-width forms read the same.
_LOOK_ALIKES = {ord(character): ord(character) + 0xFEE0 for character in '"*/:<>?\\|'}
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def _is_text(character: str) -> bool:
    """Not a control character or line break, nor one that XML, and so a workbook, cannot hold."""
    return (
        unicodedata.category(character) not in ("Cc", "Cs", "Zl", "Zp")
        and character not in "\ufffe\uffff"
    )


def checked_name(name: object) -> str:
    """The name as typed, without spaces at its ends. It is empty for an unnamed scenario."""
    if not isinstance(name, str):
        raise InputError(f'A name must be text in quotes, such as "Base case"; got {name!r}.')
    name = name.strip()
    if len(name) > LONGEST_NAME:
        raise InputError(
            f"A name may have {LONGEST_NAME} characters, and this has {len(name)}; shorten it."
        )
    if not all(map(_is_text, name)):
        raise InputError("A name must be one line with no tabs or control characters; retype it.")
    return name


def download_name(name: str, suffix: str) -> str:
    """A file name, never a path, that reads like `name` and ends in `suffix`, such as ".xlsx"."""
    stem = "".join(filter(_is_text, name)).translate(_LOOK_ALIKES)
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(". ")
    if _WINDOWS_DEVICE.match(stem):
        stem = f"_{stem}"
    return (stem or _UNNAMED_FILE) + suffix
