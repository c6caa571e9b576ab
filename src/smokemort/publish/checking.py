"""The checks that a refresh makes of the data, run for `smokemort read DIR` with nothing published."""

import sys
import tempfile
from pathlib import Path

from smokemort import project
from smokemort.loading import cache
from smokemort.publish import history
from smokemort.publish.build import build

# It checks the results, and so needs nearly the whole build.
_GATE = "quality_gate"


def check(data: Path) -> None:
    """Build what the tests in tests/dbt read, and raise what a refresh would."""
    tests = [path.stem for path in sorted((project.ROOT / "tests/dbt").glob("*.sql")) if path.stem != _GATE]
    print("Checking the data as a refresh would; --quick leaves this out...", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=cache.folder("builds")) as work:
        history.hand_over(Path(work), {}, None)
        build(data, Path(work), [f"+{name}" for name in tests])
