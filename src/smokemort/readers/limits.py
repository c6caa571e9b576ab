"""Sizes beyond which input is refused. Each is far above any real file."""

LINE_BYTES = 64 * 1024
# A table is parsed in memory. Microdata and SEER files are streamed, so they may be larger.
TABLE_BYTES = 1024**3
STREAM_BYTES = 16 * 1024**3
ARCHIVE_MEMBERS = 1000
ARCHIVE_DEPTH = 3
SHEET_CELLS = 50_000_000
SETTINGS_BYTES = 256 * 1024
SETTINGS_ALIASES = 20
