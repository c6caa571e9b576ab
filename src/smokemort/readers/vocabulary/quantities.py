"""What a label says that its numbers count, and the words that give their unit."""

import re

from smokemort.readers.vocabulary import multiples
from smokemort.readers.vocabulary.names import fold

NO_COUNT = re.compile(
    r"\b(rates?|per ?\d[\d ,.]*|per (cent|thousand|million)|percent(age)?s?|pct|shares?|ratios?|proportions?|crude"
    r"|standardi[sz]ed|adjusted|[ew]?asr|asmr|smr|lower|upper|ci|se|change|rank|median|expectancy|probabilit(y|ies)"
    r"|tasas?|taxas?|taux|ziffer|je \d+|por (cada )?(\d[\d ,.]*|mil|cien\w*|cem)|porcentajes?|percentual|propor[cç]\w+"
    r"|coeficientes?|raz[oó]n|razão)\b|%"
)
# The first that matches is taken, so that a death rate is a rate.
_KINDS = {
    "rates": r"rates?|per ?\d+|percent(age)?s?|ratios?|asr|asmr|tasas?|taxas?|taux|\w*ziffer|porcentaje|percentual"
    r"|expectancy|growth",
    "years lost": r"lost|ylls?|ylds?|dalys?|p?ypll|pyll|avpp|perdidos|perdues|verlorene",
    "new cases": r"inciden(ce|cia|za|tie)|incidência|inzidenz|cases|casos|cas|diagnos[ei]s|registrations|neuerkrank\w+",
    "prevalence": r"pr[eé]valen(ce|cia|z|za)|survivors",
    "admissions": r"admissions?|discharges|hospitali[sz]ations?|egresos|internações",
    "births": r"births|nacimientos|nascidos|nascimentos|naissances|\w*geborene",
    "deaths": r"deaths?|mortal(ity|idad|idade|ité|ität|ità)|gestorbene|sterbefälle|defunciones|muertes|décès|decessi"
    r"|[oó]bitos|mortes|fallecid[oa]s|overledenen|sterfte|döda|døde",
    "population": r"populations?|pop|inhabitants|bevölkerung\w*|einwohner|poblaci[oó]n|popolazione|popula[cç][aã]o"
    r"|habitantes|bevolking|folkmängd|befolkning",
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
    return bool(_UNIT.fullmatch(fold(text)) or (len(text) < 25 and not text.isdigit() and multiples.stated(text)))


def is_row_of_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    has_unit = any(is_unit(cell) and cell != "-" for cell in filled)
    return has_unit and all(is_unit(cell) or re.fullmatch(r"\(\D*\)|\[\D*\]", cell) for cell in filled)
