-- One row per study population and age group of an analysis with `lung_rates: smoothed`. Empirical Bayes shrinks a
-- place's lung cancer rates toward its parent's: first its level over all ages, and then each age toward that level.
-- The variances between places are estimated by the method of moments, and the parent keeps its total at each age.
with counts as (
    select counts.*, families.family_id
    from {{ ref('lung_counts') }} as counts
    inner join {{ ref('smoothing_families') }} as families using (study_id)
),

parent_rates as (
    select
        family_id, age_start, age_end,
        {{ exact_sum('observed_deaths') }} as deaths,
        {{ ratio(exact_sum('observed_deaths'), exact_sum('observed_population')) }} as rate
    from counts
    group by family_id, age_start, age_end
),

cells as (
    select
        study_id, family_id, age_start, age_end,
        counts.observed_deaths as observed,
        counts.withheld_share,
        counts.observed_population * parent_rates.rate as expected
    from counts
    inner join parent_rates using (family_id, age_start, age_end)
    where counts.observed_population > 0 and parent_rates.rate > 0
),

places as (
    select
        study_id, family_id,
        {{ exact_sum('observed') }} as observed,
        {{ exact_sum('expected') }} as expected,
        -- A substitute for a withheld count varies neither by chance nor between places.
        1 - {{ exact_sum('cells.expected * withheld_share') }} / {{ exact_sum('cells.expected') }} as share_counted
    from cells
    group by study_id, family_id
),

-- `least_variance` is the variance's own standard error: an estimate of zero does not show that places are alike.
between_places as (
    select
        family_id,
        {{ exact_sum('expected') }} - {{ exact_sum('expected * expected') }} / {{ exact_sum('expected') }} as weight,
        {{ exact_sum('pow(observed - expected, 2) / expected') }} as chi_squared,
        {{ exact_sum('share_counted') }} * (count(*) - 1) / count(*) as by_chance,
        {{ exact_sum('expected * pow(share_counted, 2)') }} / {{ exact_sum('expected') }} as share_varying,
        greatest({{ ratio('chi_squared - by_chance', 'weight * share_varying') }}, 0) as variance,
        sqrt(2 * (count(*) - 1)) / weight as least_variance
    from places
    group by family_id
    having count(*) > 1
),

levels as (
    select
        places.study_id,
        (1 + spread.variance * places.observed) / (1 + spread.variance * places.expected) as level,
        spread.variance * places.expected / (1 + spread.variance * places.expected) as weight_of_own_deaths,
        1 / (1 / greatest(spread.variance, spread.least_variance) + places.expected * level) as relative_variance
    from places
    inner join between_places as spread using (family_id)
),

at_own_level as (
    select
        cells.* replace (cells.expected * levels.level as expected),
        levels.relative_variance as level_variance,
        levels.weight_of_own_deaths,
        levels.weight_of_own_deaths * cells.expected / places.expected as share_of_level,
        cells.expected / parent_rates.deaths as share_of_parent
    from cells
    inner join levels using (study_id)
    inner join places using (study_id, family_id)
    inner join parent_rates using (family_id, age_start, age_end)
),

-- A cell's departure from its place's level is damped by its part in that level and in the parent's rate.
between_cells as (
    select
        family_id,
        greatest(
            {{ ratio(
                exact_sum('pow(observed - expected, 2) / expected - (1 - share_of_level) * (1 - share_of_parent)'),
                exact_sum('expected * (1 - share_of_level) * (1 - share_of_parent)')
            ) }},
            0
        ) as variance
    from at_own_level
    group by family_id
),

shrunk as (
    select
        cells.*,
        cells.expected * (1 + spread.variance * cells.observed) / (1 + spread.variance * cells.expected) as deaths,
        spread.variance / (1 + spread.variance * cells.expected) as cell_variance
    from at_own_level as cells
    inner join between_cells as spread using (family_id)
),

shrunk_totals as (
    select family_id, age_start, age_end, {{ exact_sum('deaths') }} as deaths
    from shrunk
    group by family_id, age_start, age_end
)

select
    shrunk.study_id,
    age_start,
    shrunk.deaths * parent_rates.deaths / shrunk_totals.deaths as lung_deaths,
    -- Relative variances of the true rate around this one: shared by the place's ages, and of this age alone.
    shrunk.level_variance,
    shrunk.cell_variance + 1 / parent_rates.deaths as cell_variance,
    -- The share of a count's chance error that is not in the smoothed rate.
    (1 - shrunk.weight_of_own_deaths) * (1 - shrunk.cell_variance * shrunk.expected) as share_left_over
from shrunk
inner join shrunk_totals using (family_id, age_start, age_end)
inner join parent_rates using (family_id, age_start, age_end)
