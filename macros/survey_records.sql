{#
    An aggregate over strata: the standard error of a total whose PSUs' residuals have the sum `total` and the sum of
    squares `squares`, in a stratum of `size` PSUs of which `present` have people. A stratum with one PSU is taken
    about the mean of all, which errs on the high side. One PSU in all gives no error.
#}
{% macro design_std_error(total, squares, size, present) -%}
    if(
        sum({{ present }}) > 1,
        sqrt({{ exact_sum(at_least_zero(
            'if(%s > 1, (%s * %s - %s * %s) / (%s - 1), %s)' % (size, size, squares, total, total, size, squares)
        )) }}),
        null
    )
{%- endmacro %}

{#
    Smoking prevalence from the prevalence files and from the person records, in the columns of the former.
    Where both have a place and year the files win, but for the direct method, which also needs former smokers.
#}
{% macro smoking_surveys(for_direct=false) -%}
    {%- set files = '(select * exclude (file_id) from ' ~ loaded('prevalence')
        ~ (' where former_share is not null)' if for_direct else ')') -%}
    {%- set records -%}
        (
            select {{ population_key() }}, age_start, age_end, current_share, former_share, current_std_error, former_std_error,
                share_id
            from {{ ref('survey_shares') }}
            where current_share is not null
        )
    {%- endset -%}
    {%- set first, second = (records, files) if for_direct else (files, records) -%}
    (
        select * from {{ first }}
        union all by name
        select * from {{ second }} as others
        where not exists (
            select 1 from {{ first }} as preferred
            where
                {% for column in ['dataset', 'geo', 'subgroup', 'sex'] %}preferred.{{ column }} = others.{{ column }} and {% endfor %}
                preferred.year_start <= others.year_end and others.year_start <= preferred.year_end
        )
    )
{%- endmacro %}

{# The name of one fitted risk among the uncertain parameters. #}
{% macro risk_parameter(who, risks) -%}
    {{ text_id("'" ~ who ~ "', " ~ columns_of(risks, 'dataset, analysis, subgroup, sex, cause, age_start')) }}
{%- endmacro %}

{# An analysis of all causes together holds its deaths under `other_causes`, since it counts no cause apart. #}
{% macro inner_cause(cause) %}if({{ cause }} = 'all_causes', 'other_causes', {{ cause }}){% endmacro %}

{% macro published_cause(cause) %}if(is_all_cause and {{ cause }} = 'other_causes', 'all_causes', {{ cause }}){% endmacro %}

{# Whether a cell of person records has so few people that its years and deaths would tell of one of them. #}
{% macro has_few_people(cell) -%}
    ({{ cell }}.people < greatest(withhold_below, 10))
{%- endmacro %}

{# The deaths of a cell of person records: blank under `withhold_below`, and in tens where the cell `is_rounded`. #}
{% macro shown_deaths(deaths) -%}
    if({{ deaths }} < withhold_below, null, if(is_rounded, round({{ deaths }} / 10) * 10, {{ deaths }}))::double
{%- endmacro %}

{# The name of the set of risks that an analysis fits for a subgroup. No file can have such a name. #}
{% macro fitted_set(analysis, subgroup) %}('fitted for ' || [{{ analysis }}, {{ subgroup }}]::varchar){% endmacro %}
