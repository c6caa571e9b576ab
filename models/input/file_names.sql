select
    file_id,
    dataset,
    dataset || '/' || file || if(member = '', '', ' > ' || member) as file_name
from {{ ref('loaded_files') }}
