"""A person's answers in survey records. None is an unknown answer, and no `ValueError` quotes the value."""

import re

from smokemort.readers.vocabulary import causes, icd, values
from smokemort.readers.vocabulary.names import clean, snake

YOUNGEST_AGE = 20
BLANKS = ("", ".", "na", "nan", "null")
# The leading causes of NCHS's linked mortality files, in the order of their codes.
LINKED_CAUSES = (
    "heart_disease",
    "cancer",
    "chronic_lower_respiratory_disease",
    "accidents",
    "cerebrovascular_disease",
    "alzheimers_disease",
    "diabetes",
    "influenza_pneumonia",
    "kidney_disease",
    "other_causes",
)
_UNKNOWN = {*BLANKS, "unknown", "refused", "missing", "niu", "don't know/refused/missing", "unknown if ever smoked"}
_UNKNOWN |= {"smoker, current status unknown", "has smoked, current smoking status unknown"}
_SMOKING = {
    **dict.fromkeys(("never", "never_smoker", "never_smoked"), "never"),
    **dict.fromkeys(("former", "former_smoker", "ex", "ex_smoker"), "former"),
    **dict.fromkeys(("current", "current_smoker", "every_day", "some_days"), "current"),
    # The labels of BRFSS's and NHIS's codebooks.
    **{f"current_smoker_now_smokes_{days}": "current" for days in ("every_day", "some_days")},
    **{f"current_{days}_smoker": "current" for days in ("every_day", "some_day")},
}
_DIED = dict.fromkeys(("1", "yes", "true", "dead"), "dead") | dict.fromkeys(("0", "no", "false", "alive"), "alive")


def category(text: str) -> str | None:
    return None if clean(text).lower() in BLANKS else clean(text).casefold().removesuffix(".0")


def design_label(text: str) -> str:
    if (label := category(text)) is None:
        raise ValueError("is blank. Fill it in for everyone, or remove the column")
    return label


def sex(text: str) -> str | None:
    return None if text.lower() in _UNKNOWN or values.sex(text) == "unknown" else values.one_sex(text)


def period(text: str) -> str:
    return values.span_label(*values.years(text))


def age(text: str) -> str | None:
    """Completed years, with a plus sign where the survey caps them."""
    if text.lower() in _UNKNOWN:
        return None
    found = re.fullmatch(r"(\d{1,3})(?:[.,]\d*|(\+))?", text)
    if not found or int(found[1]) > 120 or (found[2] and int(found[1]) < 80):
        raise ValueError("is not an age in years. Write a number up to 120, a cap from 80+, or nothing if unknown")
    return f"{int(found[1])}{found[2] or ''}"


def smoking(text: str) -> str | None:
    if text.lower() not in _UNKNOWN and snake(text) not in _SMOKING:
        raise ValueError("is not never, former, current or blank. Write those words, since surveys' codes differ")
    return _SMOKING.get(snake(text))


def died(text: str) -> str | None:
    if (word := category(text)) is not None and word not in _DIED:
        raise ValueError("is not 1, 0 or blank. Write 1 for a person who died during follow-up")
    return _DIED.get(word or "")


def cause(text: str) -> str | None:
    """A name. Of ICD-10 codes only lung cancer is told apart, since a rare code could identify a person."""
    if text.lower() in _UNKNOWN:
        return None
    if (name := snake(text)) in ("other", "all_other_causes", *LINKED_CAUSES):
        return name if name in LINKED_CAUSES else "other_causes"
    try:
        system, found = causes.cause(text)
    except ValueError:
        system, found = "", ""
    if not system or found == "all_causes" or icd.is_group(found):
        raise ValueError("is neither one ICD-10 code nor a known name. Write a code, lung_cancer or other_causes")
    if system == "name":
        return found
    return "lung_cancer" if found[:3] in ("C33", "C34") else "other_causes"
