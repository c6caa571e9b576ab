{# No two rows share `key`, and no part of it is null. #}
{% test unique_key(model, key) %}
    select {{ key | join(', ') }}
    from {{ model }}
    group by all
    having count(*) > 1 or {{ key | join(' is null or ') }} is null
{% endtest %}
