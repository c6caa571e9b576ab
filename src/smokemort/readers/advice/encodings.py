"""Ask for a file's encoding before anything else: advice on headings that cannot be read is of no use."""

from dataclasses import replace

from charset_normalizer import from_bytes

from smokemort.readers.advice import wording
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding

# The code pages in which Windows saves a table, by which a library's guess among rarer ones is kept in bounds.
_USUAL = ["cp932", "gb18030", "cp950", "cp949", "cp874", *(f"cp{number}" for number in range(1250, 1259)), "cp850"]
_MOST_SHOWN, _SAMPLE_LINES, _SHOWN_CHARACTERS = 5, 40, 60


def question(source: Source, problem: decoding.EncodingError) -> str:
    """Shows the first line that is not ASCII as each likely encoding reads it."""
    lines = [line for line in problem.content.splitlines() if not line.isascii()][:_SAMPLE_LINES]
    sample = b"\n".join(dict.fromkeys(lines))
    likely = [match.encoding for match in from_bytes(sample, cp_isolation=_USUAL, threshold=1)]
    readings: dict[str, str] = {}
    for encoding in likely:
        if (text := lines[0].decode(encoding, errors="replace").replace("\t", " ")[:_SHOWN_CHARACTERS]).isprintable():
            readings.setdefault(text, encoding)
    comments = [f"{encoding} reads: {text}" for text, encoding in list(readings.items())[:_MOST_SHOWN]]
    keys = replace(source.hints, encoding=None).given() | problem.choices[0]
    return wording.message(source, [str(problem)], keys, comments, was_tried=False)
