"""What a label in a table of smoking says: whose share it is, and whether it is the share or its error."""

import re

from smokemort.readers.vocabulary.names import fold

GROUPS = ("current", "former", "never", "daily", "occasional", "second_hand")
# `limits` are both in one cell.
ERRORS = ("lower", "upper", "limits", "std_error")
# `count` is a number of people, such as the size of the sample.
STATISTICS = ("share", "count", *ERRORS)
_TERMS = (*GROUPS, *STATISTICS, "non_smoker", "other")

_INTERVAL = r"(confidence|uncertainty|credible) (intervals?|limits?|bounds?)|c\.? ?[il]\.?|ui|ic|ki"
# Other habits, some of the smokers, and other numbers about them.
OTHER_SUBJECT = (
    r"smokeless|e-? ?cig\w*|electronic|vap\w+|chew\w*|snuff|snus|(water ?)?pipes?|cigars?|shisha|heated|cannabis"
    r"|ever|heavy|light|passive|expos\w+|quit\w*|stop\w*|cessation|start\w*|initiat\w+|pregnan\w+|per day"
    r"|tobacco use(rs?)?|among (\w+ ){0,2}smokers"
)
# Each phrase is taken out of the label in this order, so that the % of `95% CI` is no share.
_PHRASES = (
    ("other", rf"(90|99) ?% ?({_INTERVAL})|rse|relative standard error|cv|deff|p[- ]value|margin of error|moe"),
    ("", r"95 ?%|95(?= ?(ci|ui|cl|conf))|(?<=ci |ic |er )95"),
    ("lower", r"low(er)?|lc[il]|ll|inferior"),
    ("upper", r"high(er)?|upper|uc[il]|ul|superior"),
    ("limits", rf"{_INTERVAL}|limits?|bounds?|l[ií]mites?|intervalo de confian[zç]a"),
    ("std_error", r"s\.? ?e\.?|(std\.?|standard) ?err(or)?s?|error est[aá]ndar|erro padrão"),
    ("count", r"(un)?weighted (n|bases?|sample|count)|n|no\.|numbers?|counts?|samples?( size)?|bases?|respondents"),
    ("share", r"%|per ?cent(age)?s?|pct|shares?|proportions?|pr[eé]val[eê]nc\w+|estimates?|porcentaje|percentual"),
    ("other", OTHER_SUBJECT),
    ("current", r"daily (or|and) (occasional(ly)?|non-? ?daily)"),
    ("never", r"never|nunca"),
    ("former", r"former(ly)?|ex(?=[- ]?(smok|fum|cig))-?(smokers?|fumador\w*|fumantes?)?|past(?= smok)"),
    ("occasional", r"occasional(ly)?|non-? ?daily|some ?days?|less than daily|ocasional(es)?"),
    ("daily", r"daily|every ?day|di[aá]ri[oa]s?"),
    ("non_smoker", r"(non|not|no|não)[- ]?(current(ly)? )?(smok\w+|fuma\w+)"),
    ("current", r"current(ly)?|actual(es)?|atua(l|is)"),
)
SMOKERS = r"smok(ers?|ing|es?|ed)|fumador(e?s|as?)?|fumantes?|tabaquismo|tabagismo"
_FILLERS = re.compile(rf"\b({SMOKERS}|tobacco|cigarettes?|weighted|adults?|who|of|de|all(?= smok))\b|[()\[\],:;]")
_NUMBER = r"-?\d*[.,]?\d+ ?%?"
LIMITS = re.compile(rf"[(\[]?({_NUMBER}) ?(?:-|to|a|à|bis|;|,) ?({_NUMBER})[)\]]?")


def split(label: str) -> tuple[list[str], str]:
    """The terms of a label in their order, and the rest of it: `Men, % (95% CI)` is share, limits and `men`."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=95)|_", " ", label))
    found = {}
    for term, phrase in _PHRASES:
        for each in re.finditer(rf"(?:(?<![^\W\d])|(?=%))(?:{phrase})(?:(?![^\W\d])|(?<=%))", text):
            found[each.start()] = term
            text = text[: each.start()] + " " * len(each[0]) + text[each.end() :]
    terms = [found[at] for at in sorted(found) if found[at]]
    rest = " ".join(_FILLERS.sub(" ", text).split()).strip(" -/")
    if not rest and group(terms) is None and re.search(rf"\b({SMOKERS})\b", text):
        terms.append("current")
    return terms, rest


def says_percent(text: str) -> bool:
    return bool(re.search(r"(?<!\d)(?<!\d )%|per ?cent|(?<![a-z])pct\b|porcentaje", fold(text)))


def are_terms(text: str) -> bool:
    return all(word in _TERMS for word in text.split())


def group(terms: list[str]) -> str | None:
    """The narrowest group that the terms name, so `Current smokers: daily` is daily. `other` is of no use."""
    named = set(terms)
    is_mixed = named & {"former", "never"} and len(named & {*GROUPS}) > 1
    if "other" in named or is_mixed or named >= {"daily", "occasional"}:
        return "other"
    order = ("second_hand", "never", "former", "occasional", "daily", "non_smoker", "current")
    found = next((each for each in order if each in named), None)
    return "other" if found == "non_smoker" else found


def statistics(terms: list[str]) -> list[str]:
    """What a cell holds, in order. `Lower limit` is one number, and `% (95% CI)` a share and its limits."""
    named = list(dict.fromkeys(term for term in terms if term in STATISTICS))
    ends = [term for term in named if term in ("lower", "upper")]
    return ends if len(ends) == 1 else list(dict.fromkeys("limits" if term in ends else term for term in named))
