-- One row per study population and age group that has a survey, or a supplied impact ratio, for its cohort.
-- The direct method has a set of surveys of its own, under a name that no file can have.
with studies as (
    select *, if(method = 'direct', chr(10), coalesce(reference, '')) as survey_set
    from {{ ref('study_populations') }}
    where is_usable and not uses_lung_rate
),

surveys as (
    {% for for_direct in [false, true] %}
        select
            dataset, geo as survey_geo, subgroup, sex, year_start, year_end, age_start, age_end,
            {{ 'chr(10)' if for_direct else "''" }} as survey_set,
            current_share, former_share, current_std_error, former_std_error, is_approximate, share_id
        from {{ smoking_surveys(for_direct) }}
        where current_share is not null
        union by name
    {% endfor %}
    select
        dataset, geo as survey_geo, subgroup, sex, year_start, year_end, age_start, age_end,
        set_name as survey_set, impact_ratio as current_share
    from {{ loaded('impact_ratios') }}
),

cells as (
    {{ cells_to_survey('studies', 'surveys', also_on='survey_set') }}
),

matched as (
    {{ nearest_survey(
        'cells',
        'surveys',
        'study_id',
        ['current_share', 'former_share', 'current_std_error', 'former_std_error'],
        also_on='survey_set',
        listed='share_id'
    ) }}
)

select * from matched
