"""One spelling for names that users type in many ways."""

import re
import unicodedata

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))
_EXTENSIONS = re.compile(r"(\.(csv|tsv|txt|xlsx|parquet|dta|gz|zip))+$", re.IGNORECASE)


def clean(text: str) -> str:
    """Text without invisible characters or stray white space."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def fold(text: str) -> str:
    """Clean, lower-case text with plain hyphens and digits, for matching."""
    text = clean(text)
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_DASHES)).lower()


def snake(text: str) -> str:
    return re.sub(r"[\W_]+", "_", fold(text)).strip("_")


def set_name(text: str) -> str:
    """The name of a reference set, given as itself or as the file that holds it."""
    return snake(_EXTENSIONS.sub("", text.replace("\\", "/").rsplit("/", 1)[-1]))


def unaccented(text: str) -> str:
    """Folded text without the marks on Latin letters."""
    return re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", fold(text)))
