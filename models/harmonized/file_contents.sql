select
    dataset,
    file_id,
    geo,
    subgroup,
    year_start,
    year_end,
    sex,
    source,
    code_system,
    age_start,
    age_end,
    bool_and(absent_is_zero) as absent_is_zero,
    bool_or(covers_all_causes) as covers_all_causes,
    bool_or(covers_all_ages) as covers_all_ages,
    {{ exact_sum('deaths') }} as deaths
from {{ ref('death_rows') }}
group by all
