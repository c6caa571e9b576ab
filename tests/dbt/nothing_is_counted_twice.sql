-- No ages, periods or codings overlap, since the same people or deaths would then count twice.
-- It waits for these models, so that one build reports their faults too.
-- depends_on: {{ ref('repeated_rows') }}
-- depends_on: {{ ref('file_populations') }}
with series as (
    select * from {{ ref('death_series') }}
),

people_overlapping as (
    select *
    from (select distinct {{ population_key() }}, file_id, age_start, age_end from {{ loaded('population') }}) as once
    qualify age_start <= lag(age_end) over (partition by {{ population_key() }}, file_id order by age_start, age_end)
),

mixed_ages as (
    select series_id
    from {{ ref('reported_ages') }}
    qualify age_start <= lag(age_end) over (partition by series_id order by age_start, age_end)
),

-- Different causes may well have different age groups; one cause may not.
deaths_overlapping as (
    select *
    from (
        select distinct series_id, deaths.code_id, deaths.age_start, deaths.age_end
        from {{ loaded('deaths') }} as deaths
        semi join mixed_ages using (series_id)
    ) as once
    qualify age_start <= lag(age_end) over (partition by series_id, code_id order by age_start, age_end)
),

overlapping_ages as (
    select * from people_overlapping
    union by name
    select {{ population_key('series') }}, series.file_id, deaths_overlapping.age_start, deaths_overlapping.age_end
    from deaths_overlapping
    inner join series using (series_id)
),

overlapping_years as (
    select *
    from {{ ref('populations') }}
    where has_deaths
    qualify year_start <= lag(year_end) over (partition by dataset, geo, subgroup, sex order by year_start, year_end)
),

in_several_files as (
    select *
    from series
    where tabulation = 'single codes'
    qualify count(distinct file_id) over (partition by {{ population_key() }}) > 1
),

-- How each file codes a category: whole, by subcode, or both.
codings as (
    select
        {{ population_key('in_several_files') }},
        files.file_name,
        causes.code_system,
        causes.cause[:3] as category,
        bool_and(length(causes.cause) = 3) as is_whole,
        bool_and(length(causes.cause) > 3) as is_split
    from {{ loaded('deaths') }}
    inner join in_several_files using (series_id)
    inner join {{ loaded('death_causes') }} as causes using (code_id)
    inner join {{ file_names() }} as files using (file_id)
    group by all
),

problems as (
    select
        files.file_name || ': the age groups for ' || {{ cell_label() }} || ' overlap an earlier group, '
        || 'so people would count twice. Correct the wrong label, or remove the rows of the wider group.' as message
    from overlapping_ages
    inner join {{ file_names() }} as files using (file_id)
    union all
    select
        dataset || ': the deaths for ' || {{ population_label() }} || ' overlap those of another period. '
        || 'Put pooled years and single years in separate datasets.' as message
    from overlapping_years
    union all
    select
        string_agg(distinct file_name, ' and ') || ' both hold deaths for ' || {{ population_label() }}
        || ', in different ICD revisions. Keep one of them.' as message
    from codings
    group by {{ population_key() }}
    having count(distinct code_system) > 1
    union all
    select
        string_agg(file_name, ' and ' order by file_name) || ' both hold ' || category || ' for '
        || {{ population_label() }} || ', one whole and one by subcode. Keep one of them.' as message
    from codings
    group by {{ population_key() }}, category
    having bool_or(is_whole) and bool_or(is_split)
)

{{ stop_on('problems') }}
