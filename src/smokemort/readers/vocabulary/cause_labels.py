"""The ICD codes in a label that has words beside them."""

import re
from contextlib import suppress

from smokemort.readers.vocabulary import icd
from smokemort.readers.vocabulary.names import fold

_CODE = {"icd10": r"[a-z]\d\d(?:\.?\d{1,2})?", "numeric": r"e?\d{3}(?:\.?\d{1,2})?"}
_EXCLUDING = r"(?:excluding|excl\.?|except|without|other than|less|minus|not(?! elsewhere| otherwise))"


def codes_in(text: str, system: str) -> str:
    """The codes of `C33-C34`, `C33-C34 Lung`, `Lung [C33-C34]`, `C33_C34` or `C00-C97, excluding C44`."""
    try:
        return icd.codes(text, system)
    except ValueError:
        with suppress(ValueError):
            if found := _beside_words(fold(text), system):
                return found
        raise


def _beside_words(text: str, system: str) -> str | None:
    code = _CODE.get(system, _CODE["numeric"])
    span = rf"{code}(?: ?- ?(?:{code}|\d\d))?"
    codes = rf"{span}(?: ?[,;] ?{span})*"
    if found := re.fullmatch(rf"({code})_({code})", text):
        # An underscore means "and" to some and "to" to others, so it is read only where both agree.
        both = icd.intervals(icd.codes(f"{found[1]},{found[2]}", system))
        return icd.as_codes(both) if len(both) == 1 else None
    if found := re.fullmatch(rf"({codes}),? \(?{_EXCLUDING} ({codes})\)?", text):
        return icd.as_codes(icd.without(*(icd.intervals(icd.codes(each, system)) for each in found.groups())))
    if found := re.fullmatch(rf"(?P<codes>{codes})(?::| -)? (?P<words>[^\W\d].*)", text):
        is_qualified = re.match(rf"({_EXCLUDING}|and|to|or)\b", found["words"]) or (
            icd.is_group(found["codes"]) and re.search(r"\b(excl|remainder|rest of)", found["words"])
        )
    elif found := re.fullmatch(rf"(?P<words>.*\S) ?(?P<open>[\[(])(?:icd-?\d+:? )?(?P<codes>{codes})[\])]", text):
        # In "Cancer except lung (C33-C34)" the codes are those left out.
        is_qualified = found["open"] == "(" and re.search(rf"\b{_EXCLUDING} ", found["words"])
    else:
        return None
    return None if is_qualified or re.search(rf"\b{code}\b", found["words"]) else icd.codes(found["codes"], system)
