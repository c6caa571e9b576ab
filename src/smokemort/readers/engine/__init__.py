"""One engine for tables in any layout. A profile, shipped or the user's, says what the table leaves unsaid.

layout -> unfolding -> selection, surveys, localities -> measures -> keys
-> counts, parts -> age_groups, cause_groups -> storing, shares
"""

from dataclasses import replace

from smokemort.readers.engine import (
    keys,
    layout,
    localities,
    measures,
    scales,
    selection,
    storing,
    suggestions,
    surveys,
    unfolding,
)
from smokemort.readers.engine.profile import Profile
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source


def read(source: Source, profile: Profile) -> Parsed | None:
    """None where the file has no table that the engine can make out."""
    given = source.hints
    source = replace(source, hints=profile.beneath(given))
    source = layout.with_labels_first(source)
    if not (found := layout.find(source)):
        return None
    table = unfolding.unfold(source, found, Parsed(profile.name, notes=list(profile.notes)))
    table.is_publishers = profile.is_publishers
    selection.refuse_absent_columns(table, given)
    selection.choose_rows(table)
    if table.words.is_survey:
        surveys.name_measures(table, given.holds or (profile.keys.holds if profile.is_publishers else None))
    selection.name_columns(table)
    if profile.published:
        selection.drop_projections(table, profile.published)
    localities.find(table)
    suggestions.ask_for_columns(table)
    selection.translate(table)
    localities.join(table)
    measures.settle(table)
    if table.words.is_survey:
        surveys.give_ages(table)
    keys.complete(table)
    localities.follow_territory(table)
    selection.settle_other_columns(table, is_strict=profile.keys.unused is not None)
    storing.store(table, {} if given.scale else scales.stated(table))
    table.grid.parsed.notes[:] = dict.fromkeys(table.grid.parsed.notes)
    table.grid.parsed.dropped = +table.grid.parsed.dropped
    return table.grid.parsed
