-- One row per place, subgroup, survey round, sex and band of ages in the person records, with the weighted shares of
-- current and former smokers and their design-based standard errors. Too few people give no share.
{% set key = population_key() ~ ', band' %}
{% set smokers = ['current', 'former'] %}

with psus as (
    select
        {{ population_key() }}, stratum_id, psu_id, stratum_psus_in_round, band,
        bool_and(is_own_psu) as is_own_psu,
        min(age) as youngest,
        max(age) as oldest,
        count(*) as people,
        {% for who in smokers %}
            {{ exact_sum("if(smoking = '" ~ who ~ "', weight_in_round, 0)") }} as {{ who }}_weight,
        {% endfor %}
        {{ exact_sum('weight_in_round') }} as all_weight
    from {{ ref('survey_people') }}
    where geo is not null and year_start is not null
    group by {{ key }}, stratum_id, psu_id, stratum_psus_in_round
),

shares as (
    select
        {{ key }},
        min(youngest) as youngest,
        max(oldest) as oldest,
        sum(people) as people,
        bool_and(is_own_psu) as is_unclustered,
        {{ exact_sum('all_weight') }} as total_weight,
        {{ exact_sum('current_weight') }} / total_weight as current_share,
        {{ exact_sum('former_weight') }} / total_weight as former_share
    from psus
    group by {{ key }}
),

strata as (
    select
        {{ key }}, psus.stratum_psus_in_round,
        {% for who in smokers %}
            {% set residual = '(psus.%s_weight - shares.%s_share * psus.all_weight)' % (who, who) %}
            {{ exact_sum(residual) }} as {{ who }}_total,
            {{ exact_sum(residual ~ ' * ' ~ residual) }} as {{ who }}_squares,
        {% endfor %}
        count(*) as psus_present
    from psus
    inner join shares using ({{ key }})
    group by {{ key }}, psus.stratum_id, psus.stratum_psus_in_round
),

errors as (
    select
        {{ key }},
        {% for who in smokers %}
            {{ design_std_error(who ~ '_total', who ~ '_squares', 'stratum_psus_in_round', 'psus_present') }}
                as of_{{ who }},
        {% endfor %}
        min(stratum_psus_in_round) = 1 as has_lone_psu
    from strata
    group by {{ key }}
)

select
    {{ population_key() }},
    -- A survey of people of 45 to 69 says nothing of those at 40 or at 70.
    shares.youngest // 5 * 5 as age_start,
    if(shares.oldest >= 80, {{ open_age() }}, shares.oldest // 5 * 5 + 4) as age_end,
    shares.people,
    greatest(datasets.withhold_below, 30) as fewest_people,
    {% for who in smokers %}
        if(shares.people >= fewest_people, shares.{{ who }}_share, null) as {{ who }}_share,
        if(shares.people >= fewest_people, errors.of_{{ who }} / shares.total_weight, null) as {{ who }}_std_error,
    {% endfor %}
    errors.has_lone_psu,
    -- Shares from the same PSUs err together, and `share_loadings` says how.
    if(shares.is_unclustered, null, {{ text_id(key) }}) as share_id,
    {{ text_id('dataset, geo, year_start, year_end') }} as round_id,
    band
from shares
inner join errors using ({{ key }})
inner join {{ loaded('datasets') }} as datasets using (dataset)
