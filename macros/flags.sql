{#
    Every result carries four flags, from the cells to the marts:

        reason          why it is not complete, or null
        is_approximate  a value was averaged over ages, or a near group of codes stood for a cause
        is_rounded      it is made from counts that `withhold_below` rounded
        withheld_share  the share of its deaths that rest on substitutes for withheld counts

    A result takes them from its inputs by the macros here, and in no other way.
#}
{% macro flags_of(rows) -%}
    {{ rows }}.reason, {{ rows }}.is_approximate, {{ rows }}.is_rounded, {{ rows }}.withheld_share
{%- endmacro %}

{# An aggregate: the flags of a result made from `rows`. `lacking` is the reason, if any, why some rows are absent. #}
{% macro flags_of_all(rows, lacking='null') -%}
    {{ first_reason('min(' ~ rows ~ '.reason)', lacking) }} as reason,
    bool_or({{ rows }}.is_approximate) as is_approximate,
    bool_or({{ rows }}.is_rounded) as is_rounded,
    {{ mean_by_deaths(rows, 'withheld_share') }} as withheld_share
{%- endmacro %}

{# The flags of a result that compares two others. #}
{% macro flags_of_both(first, second) -%}
    {{ first_reason(first ~ '.reason', second ~ '.reason') }} as reason,
    {{ first }}.is_approximate or {{ second }}.is_approximate as is_approximate,
    {{ first }}.is_rounded or {{ second }}.is_rounded as is_rounded,
    greatest({{ first }}.withheld_share, {{ second }}.withheld_share) as withheld_share
{%- endmacro %}

{#
    An aggregate: the flags, other than the reason, of a sum of one place's `cells`. Beside withheld_share, cells have
    guessed_share: the part whose pool was withheld too. A sum over places holds whole pools, so only that part counts.
#}
{% macro flags_of_cells(cells) -%}
    bool_or({{ cells }}.is_approximate) as is_approximate,
    bool_or({{ cells }}.is_rounded) as is_rounded,
    {{ mean_by_deaths(cells, 'withheld_share') }} as withheld_share,
    {{ mean_by_deaths(cells, 'guessed_share') }} as guessed_share
{%- endmacro %}

{# `cells` as parts of a place's own result where `is_own` holds, and otherwise of a sum over places. #}
{% macro as_parts(cells, is_own) -%}
    {{ cells }}.* replace (if({{ is_own }}, {{ cells }}.withheld_share, {{ cells }}.guessed_share) as withheld_share)
{%- endmacro %}

{% macro mean_by_deaths(rows, share) -%}
    coalesce(sum({{ rows }}.deaths * {{ rows }}.{{ share }}) / nullif(sum({{ rows }}.deaths), 0), max({{ rows }}.{{ share }}))
{%- endmacro %}

{% macro is_mostly_withheld(share='withheld_share') %}(round({{ share }}, 6) > 0.5){% endmacro %}

{# The flags as the marts show them. #}
{% macro flag_columns() -%}
    reason is null as is_complete,
    reason as incomplete_reason,
    is_approximate is true as is_approximate,
    is_rounded is true as is_rounded,
    {{ reason_if(is_mostly_withheld(), 'rests mostly on withheld counts') }} as withheld_reason
{%- endmacro %}

{#
    All columns of `rows` of attributable deaths, with a flag that does not cry wolf: where the holes can move neither
    the result nor its deaths by more than 0.1%, it is approximate and not incomplete. Counts that contradict each
    other have no bounds to judge by.
#}
{% macro with_small_holes_approximate(rows) -%}
    {%- set is_near -%}
        (
            {{ rows }}.reason != 'contradictory'
            and {{ rows }}.deaths_in_doubt <= 0.001 * {{ rows }}.deaths
            and {{ rows }}.attributable_deaths_at_least >= 0.999 * {{ rows }}.attributable_deaths
            and {{ rows }}.attributable_deaths_at_most <= 1.001 * {{ rows }}.attributable_deaths
        ) is true
    {%- endset -%}
    {{ rows }}.* replace (
        if({{ is_near }}, null, {{ rows }}.reason) as reason,
        {{ rows }}.is_approximate or {{ is_near }} as is_approximate
    )
{%- endmacro %}

{# The column is_reliable. An interval covers only the deaths that have an estimate, so an incomplete row never is. #}
{% macro reliable_column(is_reliable='is_reliable') -%}
    ({{ is_reliable }}) and reason is null as is_reliable
{%- endmacro %}

{# The columns caution and approximate_reason, of rows of totals_with_intervals that are joined to estimate_remarks. #}
{% macro remark_columns() -%}
    caution,
    case
        when is_approximate then concat_ws(
            ', ',
            approximations,
            {{ reason_if(
                'approximations is null or (reason is null and attributable_deaths_at_most - attributable_deaths_at_least + deaths_in_doubt > 1e-6)',
                'a few hidden deaths that move it by at most 0.1%'
            ) }}
        )
    end as approximate_reason
{%- endmacro %}
