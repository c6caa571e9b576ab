"""What a place lies within, as far as its name or code says."""

import re
from functools import cache

from smokemort.readers.vocabulary import places
from smokemort.readers.vocabulary.names import unaccented

# The parts and successors of countries, under the names that the seed `countries` gives WHO's codes.
_COUNTRIES = {
    "GBR": "Great Britain|Northern Ireland",
    "Great Britain": "England and Wales|Scotland",
    "England and Wales": "England|Wales",
    "DEU": "DDR|West Germany|West Berlin",
    "ANT": "BES|CUW|SXM",
    "CSK": "CZE|SVK",
    "Former Sudan": "SDN|SSD",
    "SCG": "MNE|SRB",
    "SUN": "ARM|AZE|BLR|EST|GEO|KAZ|KGZ|LTU|LVA|MDA|RUS|TJK|TKM|UKR|UZB",
    "YUG": "BIH|HRV|MKD|SCG|SVN",
}
# WHO's notes put Rodrigues in Mauritius from 2018 only, and do not say whether its West Germany holds West Berlin.
SOMETIMES_WITHIN = {"Rodrigues": "MUS", "West Berlin": "West Germany"}
_PROVINCES = {
    "AUS": "Australian Capital Territory|New South Wales|Northern Territory|Queensland|South Australia|Tasmania"
    "|Victoria|Western Australia",
    "CAN": "Alberta|British Columbia|Manitoba|New Brunswick|Newfoundland and Labrador|Northwest Territories"
    "|Nova Scotia|Nunavut|Ontario|Prince Edward Island|Quebec|Saskatchewan|Yukon",
}
# Provinces whose codes are easily taken for US states or for countries.
PROVINCE_CODES = {
    "AUS": "ACT NSW NT QLD SA TAS VIC WA",
    "BRA": "AC AL AM AP BA CE DF ES GO MA MG MS MT PA PB PE PI PR RJ RN RO RR RS SC SE SP TO",
    "CAN": "AB BC MB NB NL NS NT NU ON PE QC SK YT",
}
# A country's two letters, and a character for each of up to three levels. DEU and FRA are countries.
_NUTS = re.compile(
    r"(AL|AT|BE|BG|CH|CY|CZ|DE|DK|EE|EL|ES|FI|FR|HR|HU|IE|IS|IT|LI|LT|LU|LV|ME|MK|MT|NL|NO|PL|PT|RO|RS|SE|SI|SK|TR|UK)"
    r"\d[\dA-Z]{0,2}|(DE[A-G]|FR[B-MY]|IT[C-I]|TR[A-C]|UK[C-N]|FRA(?=\d))([\dZ][\dA-Z]?)?"
)
_OVERSEAS_FRANCE = ("FRY", "FRA", "FR9")
_METROPOLITAN_FRANCE = "FX"


@cache
def _wholes() -> dict[str, str]:
    return {part: whole for whole, parts in _COUNTRIES.items() for part in parts.split("|")}


def wholes_of(names: set[str]) -> dict[str, list[str]]:
    """For each name that says so, the places that hold it, from the nearest up."""
    found = {name: wholes for name in names if (wholes := _by_code(name) or _above(name))}
    for country, codes in PROVINCE_CODES.items():
        listed = unaccented(_PROVINCES.get(country, "")).split("|")
        provinces = {name for name in names if unaccented(name) in listed}
        if country in names:
            provinces |= names & set(codes.split())
        # Victoria or Ontario alone may be a town anywhere.
        if len(provinces) > 1 or country in names:
            found |= {name: [country] for name in provinces}
    return found


def _above(name: str) -> list[str]:
    whole = _wholes().get(name)
    return [whole, *_above(whole)] if whole else []


def _by_code(name: str) -> list[str]:
    """By a code of NUTS, such as DE21, or of ISO 3166-2, such as CA-ON."""
    is_nuts = bool(_NUTS.fullmatch(name))
    if name == _METROPOLITAN_FRANCE:
        return ["FR", "FRA"]
    if not (is_nuts or re.fullmatch(r"[A-Z]{2}-[\dA-Z]{1,3}|DE_TOT", name)):
        return []
    regions = [name[:length] for length in range(len(name) - 1, 2, -1)] if is_nuts else []
    if is_nuts and name.startswith("FR") and not name.startswith(_OVERSEAS_FRANCE):
        regions.append(_METROPOLITAN_FRANCE)
    country = places.country(name[:2])
    return [*regions, name[:2], country] if places.is_country(country) else []
