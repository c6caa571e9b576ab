-- One row per estimate, and per pair of estimates for both sexes, with its cautions and what makes it approximate.
-- A sum of places has those of all its parts.
with studies as (
    select studies.*, datasets.productivity, places.country, places.is_rich_western
    from {{ ref('study_populations') }} as studies
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    left join {{ ref('place_countries') }} as places using (dataset, geo)
    where studies.is_usable and not studies.is_rerun
),

own_sets as (
    {% for setting, role in [
        ('coefficients', 'coefficients'), ('never_smokers', 'never_smoker_rates'), ('reference', 'reference_rates'),
        ('reference', 'impact_ratios'), ('relative_risks', 'relative_risks'), ('productivity', 'productivity')
    ] %}
        select dataset, '{{ setting }}' as setting, set_name from {{ loaded(role) }}
        {{ 'union' if not loop.last }}
    {% endfor %}
),

sets_used as (
    unpivot (
        select
            study_id, dataset, country, is_rich_western, coefficients, never_smokers, reference, relative_risks,
            productivity
        from studies
    )
    on coefficients, never_smokers, reference, relative_risks, productivity
    into name setting value set_name
),

shipped_sets_used as (
    select * from sets_used anti join own_sets using (dataset, setting, set_name)
),

-- With no other never smokers named, those of the reference population stand for the place's own.
with_reference_never_smokers as (
    select * from shipped_sets_used
    union all
    select used.* replace ('never_smokers' as setting)
    from shipped_sets_used as used
    inner join studies using (study_id)
    where used.setting = 'reference' and studies.never_smokers is null
),

surveys as (
    select
        study_id,
        count(distinct survey_row) = 1 and max(cells.age_end) - min(age_start) >= 30 as has_one_share,
        bool_or(surveys.is_from_margins) and count(distinct surveys.former_share) = 1 as has_one_former_share
    from {{ ref('survey_cells') }} as surveys
    inner join {{ ref('study_cells') }} as cells using (study_id, age_start)
    inner join studies using (study_id)
    where studies.uses_prevalence and cells.age_end >= studies.youngest and age_start <= studies.oldest
    group by study_id
),

-- What each study population borrows or assumes, and which way that is likely to err. Where the country is unknown, a
-- shipped set is taken to suit it and has no words.
borrowings as (
    select
        used.study_id, setting, if(used.country is null, null, sets.borrowed) as borrowed,
        list_position(['coefficients', 'never_smokers', 'reference', 'relative_risks', 'productivity'], setting)
            as position
    from with_reference_never_smokers as used
    inner join {{ ref('shipped_sets') }} as sets using (setting, set_name)
    where if(sets.suits = 'rich_western_countries', used.is_rich_western, used.country = sets.suits) is not true
    union all
    select
        study_id, 'cigarettes_per_day' as setting,
        'an assumed ' || {{ count_label('cigarettes_per_day') }} || ' cigarettes a day, which gives too many deaths '
        || 'where smokers smoke less and too few where they smoke more' as borrowed,
        6 as position
    from studies
    where cigarettes_per_day is not null
    union all
    select
        study_id, 'margins' as setting,
        if(
            surveys.has_one_share,
            'one share of smokers for all ages, which gives too many deaths where the old smoke less than the young',
            'one share of former smokers for all ages, which gives too few deaths among the old'
        ) as borrowed,
        7 as position
    from surveys
    inner join studies using (study_id)
    where surveys.has_one_share or (surveys.has_one_former_share and studies.former_smokers)
    union all
    select
        study_id, 'former_smokers' as setting,
        'current smokers alone, which gives too few deaths where many have quit' as borrowed,
        8 as position
    from studies
    where uses_prevalence and not former_smokers
),

parts as (
    select parts.study_id, parts.is_covered, 'one sex' as result, estimate_id as id
    from {{ ref('estimate_parts') }} as parts
    union all
    select parts.study_id, parts.is_covered, 'both sexes' as result, estimates.pair_id as id
    from {{ ref('estimate_parts') }} as parts
    inner join {{ ref('estimates') }} as estimates using (estimate_id)
),

approximate_studies as (
    select
        study_id,
        bool_or(has_wide_ages) as has_wide_ages,
        bool_or(has_near_codes) as has_near_codes,
        bool_or(is_from_margins) as is_from_margins
    from {{ ref('attributed_cells') }}
    where is_approximate
    group by study_id
),

approximations as (
    select
        result, id,
        concat_ws(
            ', ',
            {{ reason_if('bool_or(studies.has_wide_ages)', 'wide age groups') }},
            {{ reason_if('bool_or(studies.has_near_codes)', 'near groups of cause codes') }},
            {{ reason_if('bool_or(studies.is_from_margins)', 'smoking figures that are not by both sex and age') }}
        ) as approximations
    from parts
    inner join approximate_studies as studies using (study_id)
    group by result, id
),

borrowed as (
    select distinct parts.result, parts.id, borrowings.* exclude (study_id)
    from parts
    inner join borrowings using (study_id)
    where parts.is_covered and borrowings.borrowed is not null
),

assumed as (
    select parts.result, parts.id, list(distinct studies.geo) as places_of_unknown_country
    from parts
    inner join studies using (study_id)
    semi join borrowings on parts.study_id = borrowings.study_id and borrowings.borrowed is null
    where parts.result = 'one sex'
    group by parts.result, parts.id
),

cautions as (
    select
        result, id,
        'The estimate rests on '
        || string_agg(borrowed, '. It also rests on ' order by position, borrowed)
        filter (where setting != 'productivity')
        || '.' as caution,
        'The value of production rests on ' || min(borrowed) filter (where setting = 'productivity') || '.'
            as productivity_caution
    from borrowed
    group by result, id
)

select * from approximations
full join cautions using (result, id)
full join assumed using (result, id)
