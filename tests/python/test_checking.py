"""`smokemort read DIR` refuses what a refresh would, and calls nothing sound that it has not checked."""

import io

import pytest
from support import run, simple_dataset

from smokemort.errors import InputError
from smokemort.loading.overview import print_overview


def test_read_refuses_what_only_the_build_finds(tmp_path):
    # Each file is sound alone, and together they have more deaths than people.
    simple_dataset(tmp_path, total=5000, population=100)
    result = run("read", tmp_path)
    assert (result.returncode, "places (1): X" in result.stdout) == (InputError.exit_code, True)
    assert "scale" in result.stderr
    assert "No gaps" not in result.stdout


def test_the_verdict_says_what_was_checked(tmp_path):
    simple_dataset(tmp_path)
    print_overview(tmp_path, unchecked := io.StringIO())
    assert unchecked.getvalue().endswith("A refresh checks much more, and may refuse them.\n")
    checked = []
    print_overview(tmp_path, out := io.StringIO(), checked.append)
    assert checked == [tmp_path]
    assert "No gaps were found between the files. The data pass a refresh's checks." in out.getvalue()


def test_there_is_no_verdict_beside_a_file_that_cannot_be_read(tmp_path):
    simple_dataset(tmp_path)
    (tmp_path / "other.csv").write_text("colour,size\nred,1\n")
    with pytest.raises(InputError, match="not recognised"):
        print_overview(tmp_path, out := io.StringIO())
    assert "No gaps" not in out.getvalue()
