-- One row per study population and age group that has a survey, or a supplied impact ratio, for its cohort.
with studies as (
    select *, coalesce(reference, '') as ratio_set
    from {{ ref('study_populations') }}
    where is_usable and not uses_lung_rate
),

-- A method that fits its risks to person records prefers their shares of smokers to those of a table.
surveys as (
    {% for fits_risks in [false, true] %}
        select
            dataset, geo as survey_geo, subgroup, sex, year_start, year_end, age_start, age_end,
            {{ fits_risks | lower }} as fits_risks, '' as ratio_set,
            current_share, former_share, current_std_error, former_std_error, is_approximate, share_id
        from {{ smoking_surveys(fits_risks) }}
        where current_share is not null
        union by name
    {% endfor %}
    select
        dataset, geo as survey_geo, subgroup, sex, year_start, year_end, age_start, age_end,
        false as fits_risks, set_name as ratio_set, impact_ratio as current_share
    from {{ loaded('impact_ratios') }}
),

cells as (
    {{ cells_to_survey('studies', 'surveys', also_on='fits_risks, ratio_set') }}
),

matched as (
    {{ nearest_survey(
        'cells',
        'surveys',
        'study_id',
        ['current_share', 'former_share', 'current_std_error', 'former_std_error'],
        also_on='fits_risks, ratio_set',
        listed='share_id'
    ) }}
)

select * from matched
