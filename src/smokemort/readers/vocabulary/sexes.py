"""Sexes as people write them."""

from smokemort.readers.vocabulary.names import snake, unaccented

SEXES = ("female", "male")
_SEX_WORDS = {
    "female": "female females f w woman women 2 weiblich frauen femme femmes kvinnor kvinner kvinder vrouwen femmine "
    "mujer mujeres femenino femenina mulher mulheres feminino feminina fem",
    "male": "male males m man men 1 männlich männer homme hommes män menn mænd mannen maschi "
    "hombre hombres varón varones masculino masculina homem homens masc",
    "both": "both both_sexes all total persons t b male_and_female all_persons all_sexes total_gender total_sex "
    "grand_total insgesamt ensemble ambos ambos_sexos ambos_os_sexos hm",
    "unknown": "unknown u 9 not_stated unspecified ignorado ign indeterminado desconocido no_especificado "
    "sin_especificar no_consta não_informado",
}
_SEX_OF = {unaccented(word): name for name, words in _SEX_WORDS.items() for word in words.split()}


def _word(text: str) -> str:
    return unaccented(snake(text.removesuffix(".0")))


def sex(text: str) -> str:
    """female, male, both or unknown."""
    if (name := _SEX_OF.get(_word(text))) is None:
        raise ValueError("is not a sex. Write female or male")
    return name


def one_sex(text: str) -> str:
    if (name := sex(text)) not in SEXES:
        raise ValueError("must be female or male")
    return name


def two_readings(labels: list[str], given: dict[str, str], heading: str = "") -> list[str]:
    """The codes whose usual meaning their company puts in doubt. `given` has what the user says of some labels.

    M is a woman beside H (hombre, homem) and may be one under `sexo`. 1 is a woman where 0 is a man.
    """
    read = {text: _SEX_OF.get(_word(given.get(text, text))) for text in labels if given.get(text) != "skip"}
    codes = [text for text in read if text not in given and len(_word(text)) == 1 and read[text] in SEXES]
    said = {read[text] for text in read if text in given and len(_word(text)) == 1}
    if said & {read[code] for code in codes}:
        return codes
    if set(SEXES) <= set(read.values()):
        return []
    if any(text and read[text] is None for text in read):
        return codes
    has_other_men = any(read[text] == "male" and _word(text).startswith(("h", "v")) for text in read)
    return [code for code in codes if _word(code) == "m" and (has_other_men or "sexo" in heading)]
