"""Sexes as people write them."""

from smokemort.readers.vocabulary.names import snake

SEXES = ("female", "male")
_SEX_WORDS = {
    "female": {"female", "females", "f", "w", "woman", "women", "2", "weiblich", "frauen", "mujeres", "femmes"}
    | {"kvinnor", "kvinner", "kvinder", "vrouwen", "femmine", "mulheres"},
    "male": {"male", "males", "m", "man", "men", "1", "männlich", "männer", "hombres", "varones", "hommes"}
    | {"män", "menn", "mænd", "mannen", "maschi", "homens"},
    "both": {"both", "both_sexes", "all", "total", "persons", "t", "b", "male_and_female"}
    | {"all_persons", "all_sexes", "total_gender", "total_sex", "insgesamt", "ambos_sexos", "ensemble", "grand_total"},
    "unknown": {"unknown", "u", "9", "not_stated", "unspecified"},
}


def sex(text: str) -> str:
    """female, male, both or unknown."""
    word = snake(text.removesuffix(".0"))
    for name, words in _SEX_WORDS.items():
        if word in words:
            return name
    raise ValueError("is not a sex. Write female or male")


def one_sex(text: str) -> str:
    if (name := sex(text)) not in SEXES:
        raise ValueError("must be female or male")
    return name
