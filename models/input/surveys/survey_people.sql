-- One row per person of 20 or over whose sex and smoking are known, with NHANES's three files joined.
-- This table and `survey_follow_up` hold person records, and no mart may show their rows.
with files as (
    select file_id, format, sha256 || member as content from {{ ref('loaded_files') }}
),

joined as (
    select
        people.* replace (
            coalesce(people.smoking, answers.smoking) as smoking,
            coalesce(people.follow_up_years, links.follow_up_years) as follow_up_years,
            coalesce(people.died, links.died) as died,
            coalesce(people.cause, links.cause) as cause,
            coalesce(people.weight, 1) as weight
        ),
        {{ text_id('dataset, files.format, people.stratum') }} as stratum_id,
        -- Where no PSUs are named, each person was drawn alone.
        {{ text_id('dataset, stratum_id, coalesce(people.psu, files.content || people.line)') }} as psu_id,
        people.psu is null as is_own_psu
    from {{ loaded('people') }} as people
    inner join files using (file_id)
    left join {{ loaded('smoking_answers') }} as answers using (dataset, person)
    left join {{ loaded('linked_deaths') }} as links using (dataset, person)
),

-- Where a file names the subgroup of some people and not of others, `all` is everyone.
with_blanks as (
    select file_id from joined
    group by all
    having bool_or(subgroup = 'all') and bool_or(subgroup != 'all')
),

people as (
    select * from joined
    union all
    select joined.* replace ('all' as subgroup)
    from joined
    semi join with_blanks using (file_id)
    where joined.subgroup != 'all'
),

-- The design counts every PSU, even one whose people are all left out.
rounds as (
    select stratum_id, year_start, year_end, count(distinct psu_id)::integer as psus
    from people
    group by all
),

strata as (
    select stratum_id, count(distinct psu_id)::integer as psus
    from people
    where follow_up_years is not null
    group by all
),

datasets as (
    select
        dataset,
        max(weight) as largest_weight,
        -- NHANES's two-year weights of 1999-2000 and 2001-2002 are not comparable, so NCHS gives one for both cycles.
        count(distinct year_start) filter (where four_year_weight is not null) = 2 as has_four_year_weights,
        min(oldest_age_group) filter (where follow_up_years is not null) as oldest_age_group
    from people
    group by all
)

select
    dataset, people.geo, people.subgroup, people.year_start, people.year_end, people.sex, people.age, people.smoking,
    people.follow_up_years, people.died, people.cause, people.covariates, people.stratum_id, people.psu_id,
    people.is_own_psu, datasets.oldest_age_group,
    -- Only the weights' ratios matter, and `exact_sum` is for numbers that are not tiny.
    1000 * people.weight / datasets.largest_weight as weight_in_round,
    1000 * coalesce(
        if(datasets.has_four_year_weights, 2 * people.four_year_weight, null), people.follow_up_weight, people.weight
    ) / datasets.largest_weight as weight,
    case
        when people.age < 35 then 20 when people.age < 55 then 35 when people.age < 65 then 55
        when people.age < 75 then 65 else 75
    end as band,
    strata.psus as stratum_psus,
    rounds.psus as stratum_psus_in_round,
    {{ text_id('dataset, people.subgroup, people.sex, people.smoking') }} as group_id,
    {{ text_id('group_id, people.covariates') }} as profile_id
from people
inner join datasets using (dataset)
left join strata using (stratum_id)
left join rounds
    on
        people.stratum_id = rounds.stratum_id
        and people.year_start = rounds.year_start
        and people.year_end = rounds.year_end
where people.age >= 20 and people.sex is not null and people.smoking is not null and people.weight > 0
