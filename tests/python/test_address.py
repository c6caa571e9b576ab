"""The address of a PostgreSQL database is read as libpq reads it, and no part of its password gets out."""

from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from psycopg.conninfo import conninfo_to_dict

from smokemort import cli
from smokemort.errors import InputError
from smokemort.publish.postgres.address import parse

PIECES = [*"/#?@:&=%[], '\\\né", "hunter", "987", "user=", "%41"]
PASSWORDS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=7).map("".join)


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://",
        "postgres://me@db/health",
        "postgresql://me:a#b:c@db:5433/health?sslmode=require&options=-c%20a%3Db+c",
        "postgresql://me%40lab:p%2Fw@[::1]:5433/sant%C3%A9",
        "postgresql://one:1,two,three:3/health",
        "postgresql://%2Fvar%2Frun/health",
        "postgresql:///health?host=/var/run&user=me&password=p@ss&",
        r"host = db  password='it\'s a \\ word'dbname=a\ b user=''",
    ],
)
def test_an_address_means_what_it_means_to_libpq(text):
    assert parse(text).options == conninfo_to_dict(text)


@given(PASSWORDS)
def test_any_password_can_be_given_encoded(password):
    address = parse(f"postgresql://me:{quote(password, safe='')}@db:5433/health?sslmode=require")
    assert address.options["password"] == password
    assert address.url("MASK") == "postgresql://me:MASK@db:5433/health?sslmode=require"


@settings(max_examples=600)
@given(PASSWORDS, st.sampled_from(["me:{}@db/health", "me:{}@db", "me:{}@db:1/health?sslmode=require"]))
def test_a_bare_password_is_read_whole_or_nothing_is_shown(password, form):
    try:
        address = parse(f"postgresql://{form.format(password)}")
        stored = address.url("MASK")
    except InputError as refusal:
        assert "hunter" not in str(refusal) and "987" not in str(refusal)
    else:
        assert stored.removesuffix("/") == f"postgresql://{form.format('MASK')}"


@pytest.mark.parametrize(
    "text", ["postgresql://me:987/hunter?user=a@db", "postgresql://db?password=a&hunter=987", "password=a hunter=987"]
)
def test_an_address_with_two_readings_is_neither_quoted_nor_stored(text):
    address = parse(text)
    assert "hunter" not in address.redacted(str(address.options)) + repr(address)
    with pytest.raises(InputError, match="where a password ends"):
        address.url("MASK")


@pytest.mark.parametrize(
    "text",
    ["postgresql://%2Frun/a%20b?port=1", "postgresql://me%40lab@one:1,two:2/health", "postgresql://[::1]/health"],
)
def test_the_stored_address_leads_to_the_same_place(text):
    assert conninfo_to_dict(parse(text).url("MASK")) == conninfo_to_dict(text)


def test_a_password_that_the_shell_split_is_not_echoed(capsys):
    with pytest.raises(SystemExit):
        cli.main(["refresh", "--postgres", "postgresql://me:a", "hunter@db/health"])
    printed = capsys.readouterr().err
    assert ("in quotes" in printed, "hunter" in printed) == (True, False)
