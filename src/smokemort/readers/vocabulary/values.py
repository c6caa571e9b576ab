"""The parsers of a cell's keys, under one name. A `ValueError` ends the sentence "'x' ..."."""

from smokemort.readers.vocabulary.ages import age, age_label, known_age
from smokemort.readers.vocabulary.names import snake
from smokemort.readers.vocabulary.periods import span_label, years
from smokemort.readers.vocabulary.sexes import SEXES, one_sex, sex
from smokemort.readers.vocabulary.subgroups import subgroup

__all__ = ["SEXES", "age", "age_label", "is_total", "known_age", "one_sex", "sex", "span_label", "subgroup", "years"]

_TOTALS = {"total", "totals", "grand_total", "subtotal", "all", "all_ages", "all_years", "total_all_ages", "insgesamt"}
_TOTALS |= {
    "todas_las_edades",
    "todas_as_idades",
    "todas_edades",
    "total_general",
    "total_geral",
    "all_isced_2011_levels",
}


def is_total(text: str) -> bool:
    return snake(text) in _TOTALS
