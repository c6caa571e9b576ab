"""What a label says that its numbers count, and the words that give their unit."""

import re

from smokemort.readers.vocabulary.names import fold

NO_COUNT = re.compile(
    r"\b(rates?|per ?\d[\d ,.]*|per (cent|thousand|million)|percent(age)?s?|pct|shares?|ratios?|proportions?|crude"
    r"|standardi[sz]ed|adjusted|[ew]?asr|asmr|smr|lower|upper|ci|se|change|rank|median|expectancy|probabilit(y|ies)"
    r"|tasas?|taux|ziffer|je \d+)\b|%"
)
THOUSANDS = re.compile(
    r"(?<!per )(?<!of )\bthousands\b|\bin (thousand|tausend|1[ ,.]?000s?)\b(?![ ,.]?\d)|[(\[]['\u2019]?000s?[)\]]"
    r"|\bx ?1[ ,.]?000\b(?![ ,.]?\d)|['\u2019]000s?\b|\b000s\b|\(thousand\)|\(1[ ,.]?000s?\)|\ben (miles|milliers)\b"
)
# The first that matches is taken, so that a death rate is a rate.
_KINDS = {
    "rates": r"rates?|per ?\d+|percent(age)?s?|ratios?|asr|asmr|tasas?|taux|\w*ziffer|porcentaje|expectancy|growth",
    "years lost": r"lost|ylls?|ylds?|dalys?|p?ypll|pyll|avpp|perdidos|perdues|verlorene",
    "new cases": r"inciden(ce|cia|za|tie)|incidência|inzidenz|cases|casos|cas|diagnos[ei]s|registrations|neuerkrank\w+",
    "prevalence": r"pr[eé]valen(ce|cia|z|za)|survivors",
    "admissions": r"admissions?|discharges|hospitali[sz]ations?|egresos",
    "births": r"births|nacimientos|naissances|\w*geborene",
    "deaths": r"deaths?|mortal(ity|idad|idade|ité|ität|ità)|gestorbene|sterbefälle|defunciones|muertes|décès|decessi"
    r"|óbitos|overledenen|sterfte|döda|døde",
    "population": r"populations?|pop|inhabitants|bevölkerung\w*|einwohner|poblaci[oó]n|popolazione|população"
    r"|bevolking|folkmängd|befolkning",
}
_UNIT = re.compile(
    r"[(\[]?(in )?(units?|years?|yrs|numbers?|counts?|no\.|n|#|persons|people|deaths|text|code|name|anzahl|jahre"
    r"|icd-?\d+|yyyy|m/f|-|%|percent|per \d[\d ,.]*|thousands?|millions?)[)\]]?"
)


def kind(text: str) -> str | None:
    """deaths, population, or another kind of number such as rates; None where the label does not say."""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text)).replace("%", " percent ")
    return next((name for name, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", words)), None)


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(fold(text)) or (len(text) < 25 and THOUSANDS.search(fold(text))))


def is_row_of_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    has_unit = any(is_unit(cell) and cell != "-" for cell in filled)
    return has_unit and all(is_unit(cell) or re.fullmatch(r"\(\D*\)|\[\D*\]", cell) for cell in filled)
