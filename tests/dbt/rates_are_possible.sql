-- Below age 85, more people do not die in a year than are alive, and lung cancer does not kill one in twenty.
with cells as (
    select *, if(cause = 'lung_cancer', 0.05, 1) as highest_rate
    from {{ ref('counted_cells') }}
    where cause_list in ('', 'basic') and cause != 'other_causes' and population > 0 and age_start < 85
),

-- One small cell can be anything by chance, so the ages are also judged together.
judged as (
    select population_id, cause, highest_rate, age_start, age_end, deaths, population from cells
    union all
    select
        population_id, cause, highest_rate, min(age_start) as age_start, max(age_end) as age_end,
        {{ exact_sum('deaths') }} as deaths,
        {{ exact_sum('population') }} as population
    from cells
    where deaths is not null
    group by population_id, cause, highest_rate
),

impossible as (
    select *
    from judged
    inner join {{ ref('populations') }} using (population_id)
    where judged.deaths >= 20 and judged.deaths > judged.highest_rate * judged.population
    qualify row_number() over (partition by dataset order by population_id, cause, age_start, age_end) = 1
),

files as (
    select population_id, string_agg(distinct files.file_name, ' and ' order by files.file_name) as names
    from {{ ref('file_populations') }}
    semi join impossible using (population_id)
    inner join {{ file_names() }} as files using (file_id)
    group by all
),

problems as (
    select
        files.names || ': for ' || {{ cell_label() }} || ', a population of ' || {{ count_label('population') }}
        || ' cannot have ' || {{ count_label('deaths') }} || ' deaths from ' || replace(cause, '_', ' ') || '. '
        || if(
            year_end > year_start and deaths / (year_end - year_start + 1) < highest_rate * population,
            'If it is the mean of the period, give the file `population_is: mean`',
            'The population looks like thousands. If it is, give the file `scale: 1000`'
        ) || ' under `files` in dataset.yml.' as message
    from impossible
    inner join files using (population_id)
)

{{ stop_on('problems') }}
