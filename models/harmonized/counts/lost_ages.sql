-- One row per tabulation, code and age group with no count, where the code's other ages lead one to expect many deaths.
-- For example, a state has 300 deaths from lung cancer at 60-64 and 400 at 70-74, and no row at 65-69.
{% set kind = kind_of_tabulation() %}
{# Below this age, a cause's share of deaths changes too fast to be judged by the ages beside it. #}
{% set steady_from = 35 %}

with ages as (
    select * from {{ ref('checked_ages') }}
),

counts as (
    {{ checked_counts() }}
),

codes as (
    {{ checked_codes() }}
),

all_deaths_by_age as (
    select {{ kind }}, sex, age_start, age_end, {{ exact_sum('all_deaths') }} as deaths
    from ages
    group by {{ kind }}, sex, age_start, age_end
),

code_deaths_by_age as (
    select {{ kind }}, sex, age_start, age_end, code_id, {{ exact_sum('deaths') }} as deaths
    from counts
    group by {{ kind }}, sex, age_start, age_end, code_id
),

-- A code's deaths for each other death, in all places and years of the same sex and age.
usual_ratios as (
    select of_code.*, {{ ratio('of_code.deaths', 'everything.deaths - of_code.deaths') }} as ratio
    from code_deaths_by_age as of_code
    inner join all_deaths_by_age as everything using ({{ kind }}, sex, age_start, age_end)
),

tabulations as (
    select tabulation_id, count(*) as age_groups from ages
    group by tabulation_id
),

own_deaths as (
    select tabulation_id, code_id, count(*) as age_groups, {{ exact_sum('deaths') }} as deaths
    from counts
    group by tabulation_id, code_id
),

with_some_counts as (
    select
        tabulation_id, own_deaths.code_id, age_start, age_end, ages.all_deaths, counts.deaths,
        own_deaths.deaths as deaths_at_all_ages,
        codes.most_expected,
        {{ ratio('counts.deaths', 'ages.all_deaths - counts.deaths') }} as own_ratio,
        usual_ratios.ratio * (ages.all_deaths - coalesce(counts.deaths, 0)) as usual_deaths
    from own_deaths
    inner join codes using (code_id)
    inner join tabulations using (tabulation_id)
    inner join ages using (tabulation_id)
    left join counts using (tabulation_id, code_id, age_start, age_end)
    left join usual_ratios
        on
            ages.dataset = usual_ratios.dataset
            and ages.tabulation = usual_ratios.tabulation
            and ages.sex = usual_ratios.sex
            and own_deaths.code_id = usual_ratios.code_id
            and ages.age_start = usual_ratios.age_start
            and ages.age_end = usual_ratios.age_end
    where own_deaths.age_groups < tabulations.age_groups and own_deaths.deaths >= codes.most_expected
),

neighbours as (
    select
        *,
        lag(own_ratio ignore nulls) over by_age as younger,
        lead(own_ratio ignore nulls) over by_age as older,
        case
            when lag(age_start) over by_age is null then lead(own_ratio) over by_age
            when lead(age_start) over by_age is null then lag(own_ratio) over by_age
        end as beside_first_or_last,
        sum(usual_deaths) over (by_age rows between unbounded preceding and unbounded following) as usual_at_all_ages
    from with_some_counts
    window by_age as (partition by tabulation_id, code_id order by age_start, age_end)
)

select
    tabulation_id, code_id, age_start, age_end,
    greatest(
        -- The usual age pattern, at this population's own level.
        usual_deaths * {{ ratio('deaths_at_all_ages', 'usual_at_all_ages') }},
        -- Half of the lower of its own ratios on either side, or a quarter of the one beside the first or last age.
        if(age_start >= {{ steady_from }} and younger + older is not null, 0.5 * least(younger, older) * all_deaths, 0),
        if(age_start >= {{ steady_from }}, 0.25 * beside_first_or_last * all_deaths, 0)
    ) as expected,
    expected as expected_at_this_age
from neighbours
where deaths is null and expected >= most_expected
