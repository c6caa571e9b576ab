"""The words and signs by which a table says that its counts are in thousands, or in some other multiple."""

import re

from smokemort.readers.vocabulary.names import fold

_THOUSAND = r"thousands?|tausend|tsd\.?|ths|miles|millares|milhares|milliers|migliaia|duizend|tusen\w*|tys\.?|mil"
_WORDS = {
    1000: _THOUSAND,
    100: r"hundreds?|cientos|centenas|centaines",
    100_000: r"lakhs?|lacs",
    1_000_000: r"millions?|millionen|mio\.?|mill[oó]n(es)?|milh(ão|ões|oes)|milioni",
    10_000_000: r"crores?",
}
_TIMES = {10: r"tens?|10|zehn|decenas|dezenas|dizaines", 100: r"hundreds?|100|hundert|cientos|centenas|centaines"}
_PEOPLE = r"persons?|people|inhabitants|deaths|per|personas|pessoas|habitant\w+|personen|personnes|einwohner"
# These are units wherever they stand. The other words are also names, as in Thousand Oaks, or parts of a number.
_PLAINLY_UNITS = re.compile(r"thousands|millions|hundreds|milhares|milliers|lakhs|crores")
_AMOUNT = re.compile(
    rf"(?<![\w.,])(?:(?P<times>{'|'.join(_TIMES.values())})[ -]?(?:of |de )?)?"
    rf"(?P<word>{'|'.join(_WORDS.values())})(?!\w)"
    r"|(?<![\d.,])(?P<zeros>10{0,2}(?:[ ,.'\u2019]?000)+|100|(?<!\d )000+|(?<=['\u2019])00)"
    r"(?P<plural>'?s\b)?(?![ ,.]?\d|[\w+%-])"
)
_RATE = re.compile(r"(\b(per|por|je|pro|pour|cada|over|under|than|above|below)|/) ?(\d+ )?[\u2019']?$")
_LEADS = re.compile(r"(\b(in|en|em|x|units?:?|unidade?:?|einheit:?)|[\u00d7*]) ?[\u2019']?$")
# With no word beside them, these need not be Spanish.
_ALSO_OTHER_WORDS = ("miles", "mil")
_EAST_ASIAN = {"百万": 1_000_000, "万": 10_000, "萬": 10_000, "千": 1000, "만": 10_000, "천": 1000}


def stated(text: str) -> dict[str, int]:
    """Each phrase that gives a unit, with what it multiplies by. `per 1,000` and `5 million` are no units."""
    text = re.sub(r"10(?:\^([2-9])|([²³⁴-⁹]))", lambda power: str(10 ** int(fold(power[1] or power[2]))), text)
    # A title without quotation marks was parted at its commas, and joined again with a space.
    text, found = re.sub(r"(?<=\d), (?=000)", ",", fold(text.replace("_", " "))), {}
    for each in _AMOUNT.finditer(text):
        before, after = text[: each.start()], text[each.end() :]
        lead, people = _LEADS.search(before), re.match(rf" (of |de )?({_PEOPLE})\b", after)
        if not _RATE.search(before) and _is_unit(each, before, after, is_led=bool(lead), is_of_people=bool(people)):
            is_settled = each[0] in _ALSO_OTHER_WORDS and (lead or people)
            found["thousands" if is_settled else each[0]] = _factor(each)
    for each in re.finditer(f"({'|'.join(_EAST_ASIAN)}) ?[人명]", text):
        found[each[0]] = _EAST_ASIAN[each[1]]
    return found


def _is_unit(amount: re.Match[str], before: str, after: str, *, is_led: bool, is_of_people: bool) -> bool:
    starts_phrase = bool(re.search(r"(^|[(\[:,]) ?$", before))
    if amount["word"]:
        stands_alone = starts_phrase and bool(re.match(r" ?($|[)\],])", after))
        counts_people = is_of_people and not re.search(r"(\d|\ba) ?$", before)
        return is_led or stands_alone or counts_people or bool(_PLAINLY_UNITS.fullmatch(amount["word"]))
    if amount["plural"] or before.endswith(("'", "\u2019")):
        return True
    if amount["zeros"] == "100":
        # It is more often an age.
        return bool(re.search(r"(\bx|\u00d7) ?$", before))
    in_brackets = before.endswith(("(", "[")) and after.startswith((")", "]"))
    return is_led or in_brackets or (starts_phrase and is_of_people and (amount[0][0] == "1" or before.endswith("(")))


def is_plainly_thousands(phrase: str, factor: int) -> bool:
    return factor == 1000 and phrase not in _ALSO_OTHER_WORDS


def _factor(amount: re.Match[str]) -> int:
    if amount["zeros"]:
        return int("1" + "0" * amount["zeros"].count("0"))
    times = next((number for number, words in _TIMES.items() if re.fullmatch(words, amount["times"] or "")), 1)
    return times * next(number for number, words in _WORDS.items() if re.fullmatch(words, amount["word"]))


def is_power_column(name: str) -> bool:
    """SDMX gives the unit as a power of ten, so 3 is thousands."""
    return bool(re.fullmatch(r"unit_mult(iplier)?|power_?code(_code)?|scalar_id", name))


def is_unit_column(name: str) -> bool:
    words = r"units?|uom|scale|scalar|multiplier|unidade?|unidades|einheit|unité"
    return is_power_column(name) or bool(re.search(rf"(^|_)({words})($|_)", name))
