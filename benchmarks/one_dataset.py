"""A refresh of the real data after one small dataset has changed, beside a full build of them."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import measure


def main(runs: int) -> None:
    if not (real := measure.SHARED / "data").is_dir():
        print(f"one dataset changed: skipped, because {real} is absent")
        return
    full, partial = [], []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as name:
            data, out, cache = (Path(name, folder) for folder in ("data", "out", "cache"))
            shutil.copytree(real, data, copy_function=shutil.copyfile)
            full.append(measure.refresh(data, out, cache))
            settings = data / "korea/dataset.yml"
            settings.write_text(settings.read_text().replace("title: ", "title: The "))
            partial.append(measure.refresh(data, out, cache))
    whole, part = statistics.median_low(full), statistics.median_low(partial)
    print(f"real data, one dataset changed: {part}, against {whole} in full ({part.seconds / whole.seconds:.2f})")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
