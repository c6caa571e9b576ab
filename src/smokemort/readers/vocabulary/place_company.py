"""What open names such as DE, WA or Georgia mean, judged by the places that stand beside them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from smokemort.project import seed
from smokemort.readers.parsed import PlaceNames
from smokemort.readers.vocabulary import places
from smokemort.readers.vocabulary.place_parts import PROVINCE_CODES

# These stand in lists of states and in lists of countries alike, so they tell nothing.
_TERRITORY_CODES = {"PR", "VI", "GU", "AS", "MP"}
_AMERICAN_COUNTRIES = {"USA", "PRI", "VIR", "GUM", "ASM", "MNP"}
_NO_PLACE_CODES = {"XX", "ZZ", "UN"}
# What lists of countries hold besides ISO codes: metropolitan France, Kosovo and European totals.
_EUROPEAN = re.compile(r"(?i)fx|xk|(eu|ea|eea)(\d\w*)?|efta|europe(an union)?")
# As countries these are small islands and territories, or publish no deaths by cause, so alone they are states.
_STATES_WHEN_ALONE = {"GA", "KY", "LA", "MO", "MS", "NC", "NE", "SC", "SD", "VA"}
# One stray name does not outweigh this many of the other kind.
_OVERWHELMING = 10
# Uruguay, Bulgaria and Liberia have provinces named Florida, Montana and Maryland. A town may have any state's name.
_NAMESAKES = {"FL", "MT", "MD"}
_FEWEST_PROVINCES, _FEWEST_TOWNS = 2, 30


class Reading(Enum):
    STATES = auto()
    COUNTRIES = auto()
    # Codes of the user's own, such as provinces, which stay as typed.
    OWN = auto()


@dataclass
class Company:
    """The places of one file, or of a whole dataset."""

    settled: set[str]
    open: set[str]
    columns: set[str]
    parents: set[str]

    @classmethod
    def of(cls, files: Iterable[PlaceNames]) -> "Company":
        company = cls(set(), set(), set(), set())
        for file in files:
            company.settled |= file.settled
            company.open |= {key(name) for name in file.open}
            company.columns |= {column for column, _ in file.open.values()}
            company.parents |= file.parents
        return company

    @cached_property
    def _codes(self) -> set[str]:
        return self.open - {places.GEORGIA} - _NO_PLACE_CODES

    @cached_property
    def named_countries(self) -> set[str]:
        return (self.settled & {row["geo"] for row in seed("countries")}) - _AMERICAN_COUNTRIES

    @cached_property
    def named_states(self) -> set[str]:
        # South, West and Pacific are in many countries.
        divisions = {row["geo"] for row in seed("us_places") if " " in row["geo"]}
        counties = {name for name in self.settled if re.search(r" (County|Parish), [A-Z]{2}$", name)}
        return (self.settled & (_states() | divisions)) | counties | (self.parents & {"USA"})

    @cached_property
    def _state_codes(self) -> set[str]:
        """Codes that can only be US states. WA is also Western Australia."""
        return {code for code in self._codes & _states() if not places.country_of_code(code)} - {"WA"}

    @cached_property
    def _country_codes(self) -> set[str]:
        codes = {code for code in self._codes - _states() - _TERRITORY_CODES if places.country_of_code(code)}
        return codes | {name for name in self._codes | self.settled if _EUROPEAN.fullmatch(name)}

    @cached_property
    def _strange_codes(self) -> set[str]:
        """Codes that are neither states nor countries, such as SP or NSW."""
        longer = self.settled & {code for codes in PROVINCE_CODES.values() for code in codes.split() if len(code) > 2}
        return (self._codes | longer) - _states() - _TERRITORY_CODES - self._country_codes

    def has_own_codes(self) -> bool:
        """Whether the codes are provinces of another country, or of the user's own making."""
        american = self._state_codes | self.named_states
        # One or two provinces may share a code with a state, as Milan does with Michigan.
        is_provinces = "province" in self.columns and not self.named_states and len(self._state_codes) <= 2
        if is_provinces or self.parents & self.named_countries:
            return True
        if self._strange_codes:
            return not american or len(self._codes & _states() | american) <= len(self._strange_codes)
        if american:
            return False
        if self._country_codes and ("WA" in self._codes or any(map(places.is_state_column, self.columns))):
            return True
        return any(
            bool(self._codes)
            and self._codes <= set(codes.split())
            and self.named_countries <= {country}
            and bool(self.named_countries or self._codes - _states() - _TERRITORY_CODES)
            for country, codes in PROVINCE_CODES.items()
        )

    def might_be_provinces(self) -> bool:
        """Whether nothing but its codes makes the places American, and one other country has all of those."""
        has_them = any(self._codes <= set(codes.split()) for codes in PROVINCE_CODES.values())
        return has_them and not self.named_states and "USA" not in self.settled

    def are_namesakes(self, states: set[str]) -> bool:
        """Whether places that have the names of these states stand among those of some other country."""
        if self.named_states - states or self._state_codes or "USA" in self.settled:
            return False
        others = sum(not places.is_known(name) for name in self.settled)
        return others >= (_FEWEST_PROVINCES if states <= _NAMESAKES else _FEWEST_TOWNS) * len(states)

    def reading(self, name: str, *, is_one_file: bool) -> Reading | None:
        """What the other places prove about an open name; None if they prove nothing, or both."""
        american, foreign = self._state_codes | self.named_states, self._country_codes | self.named_countries
        # Where only states are given by code, so is this one, unless another file names its country.
        has_rival = not is_one_file and meanings(name)[1] in self.named_countries
        codes_are_states = self._state_codes or any(map(places.is_state_column, self.columns))
        if codes_are_states and name != places.GEORGIA and not self._country_codes and not has_rival:
            return Reading.STATES
        if american and foreign:
            if is_one_file and len(american) >= _OVERWHELMING * len(foreign):
                return Reading.STATES
            return Reading.COUNTRIES if is_one_file and len(foreign) >= _OVERWHELMING * len(american) else None
        if american:
            return Reading.STATES
        # Kentucky beside France is likelier than the Cayman Islands, but not certain.
        unlikely = {places.country_of_code(code) for code in self._codes & _STATES_WHEN_ALONE} - self.named_countries
        is_doubtful = not self._country_codes and bool(unlikely or "WA" in self._codes)
        return Reading.COUNTRIES if foreign and not is_doubtful else None

    def usual_reading(self, name: str) -> Reading | None:
        """For a dataset that proves nothing: several states are American, and so are some states alone."""
        if self._country_codes or self.named_countries:
            return None
        states = self.open & (_states() | {places.GEORGIA} | _TERRITORY_CODES)
        # US, CA and DE are as likely three countries.
        is_world = "USA" in self.settled and not states & _STATES_WHEN_ALONE
        if (len(states) > 1 and not is_world) or name in _STATES_WHEN_ALONE or name == "WA":
            return Reading.STATES
        # A lone code among the user's own names is one more of them.
        others = self.settled - self.parents - _AMERICAN_COUNTRIES
        return Reading.OWN if others and name != places.GEORGIA else None


def key(name: str) -> str:
    return name if name == places.GEORGIA else name.upper()


def meanings(name: str) -> tuple[str | None, str | None]:
    """The US state and the country that an open name could be."""
    if name == places.GEORGIA:
        return "GA", "GEO"
    return name if name in _states() else None, places.country_of_code(name)


def _states() -> set[str]:
    return set(places.states_by("fips").values())
