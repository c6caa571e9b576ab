"""The one home of every sentence and rounding rule that the summary, the report and the workbook share.

Each function takes a row of `shown`'s views and returns text. The report stores that text beside the row.
"""

from typing import Any

Row = dict[str, Any]
