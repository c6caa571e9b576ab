"""Causes of death as files give them: a name, a code or a group of codes."""

import re
from collections.abc import Iterable
from functools import cache

from smokemort.project import seed
from smokemort.readers.vocabulary import cause_labels, icd
from smokemort.readers.vocabulary.names import snake

Cause = tuple[str, str]  # code system, and the name or codes

_SYNONYMS = {
    **dict.fromkeys(
        ("all", "total", "all_cause", "allcause", "allcauses", "all_deaths", "all_causes_of_death"), "all_causes"
    ),
    **dict.fromkeys(("todas_las_causas", "toutes_causes", "alle_todesursachen"), "all_causes"),
    **dict.fromkeys(("lung", "lung_and_bronchus"), "lung_cancer"),
    "ihd": "ischemic_heart_disease",
    "ischaemic_heart_disease": "ischemic_heart_disease",
}
# A title of lung cancer has one of each of the first two, and no words but these.
_LUNG = r"lungs?|lunge|pulm[oó]n|poumons?"
_CANCER = r"cancers?|cáncer|malign[aeo]\w*|bösartige"
_BESIDE_LUNG = (
    r"neoplasms?|neoplasia|neubildung|tumou?r|tumeur|tr[aá]quea|trachea|tracheal|trachée|luftröhre|bronch\w+|bronquios?"
    r"|of|the|and|de|del|la|los|y|du|des|et|der|und"
)
_LUNG_CODES = {"icd10": "C33-C34", "icd9": "162", "icd8": "162", "icd7": "162-163"}
# The codes that can be an underlying cause. Injuries (S and T) are coded to their external cause.
_UNDERLYING = {
    "icd10": "A00-B99,C00-C97,D00-D48,D50-D89,E00-E88,F01-F99,G00-G98,H00-H57,H60-H93,I00-I99,J00-J98,K00-K92,"
    "L00-L98,M00-M99,N00-N98,O00-O99,P00-P96,Q00-Q99,R00-R99,V01-Y89",
    "icd9": "001-999",
    "icd8": "001-796,800-999",
    "icd7": "001-795,800-999",
}
_COVID, _FIRST_COVID_YEAR = "U071", 2020
# Every tabulation of all deaths has codes beyond the neoplasms.
_NEOPLASMS = {"icd10": "C00-D48", "icd9": "140-239", "icd8": "140-239", "icd7": "140-239"}


@cache
def _known_names() -> dict[str, str]:
    names = {row["cause"] for row in seed("shipped_cause_lists")} | {"all_causes", "other_causes"}
    return {name: name for name in names} | _SYNONYMS


def cause_name(text: str) -> str:
    if not (name := snake(text)):
        raise ValueError("is not a name")
    return titled(text) or name


def titled(text: str, *, is_guess: bool = False) -> str | None:
    """The cause that a title names. A guess passes over a list's numbers, and takes a lung alone for its cancer."""
    name = re.sub(r"^[\d_]+([ivx]+_[ivx]+_)?", "", snake(text)) if is_guess else snake(text)
    words = name.split("_")
    has = [any(re.fullmatch(kind, word) for word in words) for kind in (_LUNG, _CANCER)]
    if has[0] and (has[1] or is_guess) and all(re.fullmatch(f"{_LUNG}|{_CANCER}|{_BESIDE_LUNG}", w) for w in words):
        return "lung_cancer"
    return _known_names().get(name)


def code_system(text: str) -> str:
    word = snake(text).replace("_", "").removesuffix("cm")
    word = f"icd{word}" if word.isdigit() else word
    if word not in (*icd.SYSTEMS, "name", ""):
        raise ValueError("is not a code system. Write icd7, icd8, icd9, icd10 or name")
    return word


def cause(text: str, system: str = "", last_year: int = 0) -> Cause:
    """A cause in the given code system; with none given, a known name or an ICD-10 code."""
    if system == "name" or (not re.search(r"\d\d", text) and titled(text)) or snake(text) in _known_names():
        return "name", cause_name(text)
    if not system and re.match(r"\d", text):
        raise ValueError(
            "is a numeric code, which could be ICD-7, 8 or 9. Add a `code_system` column (icd7, icd8 or icd9)"
        )
    try:
        codes = cause_labels.codes_in(text, system or "icd10")
    except ValueError:
        if system:
            raise
        raise ValueError(
            "is neither an ICD-10 code nor a known name such as lung_cancer or all_causes. "
            "For a name of your own, add a `code_system` column that says `name`"
        ) from None
    system = system or "icd10"
    if " " in text and text[0].isdigit() and (title := titled(text, is_guess=True)):
        is_lung = icd.common(icd.intervals(codes), icd.intervals(_LUNG_CODES[system]))
        if (title == "lung_cancer" and not is_lung) or (title == "all_causes" and not is_everything(codes, system)):
            raise ValueError(f"has a number that is not its {system} code, so the numbers are the publisher's own")
    if not icd.is_group(codes) or not is_everything(codes, system):
        return system, codes
    if not is_everything(codes, system, last_year):
        raise ValueError(
            "is every cause but COVID-19 (U07), in a year that had it. "
            "Write all_causes if those deaths are counted; otherwise add them"
        )
    return "name", "all_causes"


def is_everything(codes: str, system: str, last_year: int = 0) -> bool:
    """Whether a group of codes holds every underlying cause of death, up to a year."""
    needs_covid = system == "icd10" and last_year >= _FIRST_COVID_YEAR
    return _contains(codes, _UNDERLYING[system]) and (not needs_covid or _contains(codes, _COVID))


def reaches_beyond_neoplasms(causes: Iterable[Cause]) -> bool:
    return any(system != "name" and not _contains(_NEOPLASMS[system], codes) for system, codes in causes)


def subtotals(causes: Iterable[Cause]) -> set[Cause]:
    """The groups that stand beside some of their own parts. Groups that overlap in part are an error."""
    spans = {each: icd.intervals(each[1]) for each in sorted(set(causes)) if each[0] != "name"}
    found = set()
    for group in (each for each in spans if icd.is_group(each[1])):
        for other, other_span in spans.items():
            if other == group or other[0] != group[0]:
                continue
            shared = icd.common(spans[group], other_span)
            if shared == other_span != spans[group]:
                found.add(group)
            elif shared == spans[group] != other_span:
                found.add(other)
            elif shared:
                raise ValueError(f"the causes {group[1]} and {other[1]} overlap. Keep one of them")
    return found


def _contains(outer: str, inner: str) -> bool:
    return icd.common(icd.intervals(outer), icd.intervals(inner)) == icd.intervals(inner)
