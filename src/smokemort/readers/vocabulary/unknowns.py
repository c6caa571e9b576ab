"""The ways in which a record says that something is not known."""

import re

from smokemort.readers.vocabulary.names import snake, unaccented

_UNKNOWN = re.compile(
    r"|na|n_a|nan|null|unk|missing|pending|refused|blank"
    r"|(county_|race_)?(unknown|unspecified|unallocated|unassigned|not_(stated|known|specified|reported|available))"
    r"(_(county|race|residence|or_not_stated))?"
    r"|ignorad[oa]|desconocid[oa]|no_especificad[oa]|sin_(informacion|especificar)|nao_informad[oa]|inconnue?|unbekannt"
)


def is_unknown(text: str) -> bool:
    return bool(_UNKNOWN.fullmatch(snake(unaccented(text))))
