-- One row per place and parent, as `loading/geography` found them.
select *, source in ('file', 'us') as is_summed
from {{ of_datasets('parents') }}
