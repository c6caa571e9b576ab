"""Whole refreshes: the examples, the real data, an unchanged refresh, and ten times the places."""

import tempfile
from pathlib import Path

import measure

from smokemort.project import EXAMPLES


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)

        def refresh(data: Path) -> measure.Cost:
            """Each data folder starts with an empty cache."""
            return measure.refresh(data, scratch / f"{data.name}.out", scratch / f"{data.name}.cache")

        print(f"examples: {refresh(EXAMPLES)}")
        if (real := measure.SHARED / "data").is_dir():
            first, again = refresh(real), refresh(real)
            print(f"real data: {first}; unchanged: {again} ({again.seconds / first.seconds:.1%})")
            print(f"its report: {(scratch / 'data.out/report.html').stat().st_size / 1e6:.1f} MB")
        else:
            print(f"real data: skipped, because {real} is absent")
        for places in (30, 300):
            data = scratch / f"places{places}"
            measure.python("-m", "smokemort.synthetic", data, "--places", str(places), cache=scratch)
            print(f"synthetic panel, {places} places: {refresh(data)}")


if __name__ == "__main__":
    main()
