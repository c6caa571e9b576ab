{#
    No two rows share `key`, and no part of it is null but those in `may_be_null`. Hashes find the candidates, which is
    quicker on a large mart.
#}
{% test unique_key(model, key, may_be_null=[]) %}
    {% set columns = key | join(', ') %}
    {% set has_null = key | reject('in', may_be_null) | join(' is null or ') ~ ' is null' %}

    with repeated as (
        select hash({{ columns }}) as key_hash
        from {{ model }}
        group by all
        having count(*) > 1
    )

    select {{ columns }}
    from {{ model }}
    where hash({{ columns }}) in (select repeated.key_hash from repeated) or {{ has_null }}
    group by all
    having count(*) > 1 or {{ has_null }}
{% endtest %}
