"""Read the address of a PostgreSQL database, and keep its password out of messages and files.

The forms are libpq's: a URL, or pairs such as `host=db user=analyst`. They are read here because `smokemort dashboard`
runs without the driver, and because libpq takes part of a password with a bare `/` or `@` for a host or a database.
"""

import re
from dataclasses import dataclass, field
from itertools import dropwhile
from urllib.parse import quote, unquote, urlencode

from smokemort.errors import InputError

ADVICE = (
    "Write it like postgresql://user@host:5432/database, with the password in PGPASSWORD or percent-encoded "
    "(%2F for /, %3F for ?, %40 for @, %25 for % and %26 for &)."
)
_SCHEMES = ("postgresql://", "postgres://")
_URL = re.compile(
    r"""
    (?: (?P<user>[^:@/?]*) (?: :(?P<password>[^@/?]*) )? @ )?
    (?P<servers>[^@/?]*)
    (?: / (?P<dbname>[^@?]*) )?
    (?: \? (?P<query>.*) )?
    """,
    re.VERBOSE | re.DOTALL,
)
_SERVER = re.compile(r"(?: \[(?P<ipv6>[^]]+)\] | (?P<name>[^:[]*) ) (?: :(?P<port>\d*) )?", re.VERBOSE)
_PAIR = r"\s* (\w+) \s*=\s*+ (?: '((?:[^'\\]|\\.)*)' | (?!')((?:[^\s\\]|\\.)*+) ) \s*"
_SECRET = re.compile(r".*password|.*secret|scram_.*_key")
_USUAL_OPTION = re.compile(
    r"host|hostaddr|port|dbname|user|options|application_name|connect_timeout|client_encoding|channel_binding"
    r"|target_session_attrs|gssencmode|ssl(mode|cert|key|rootcert|crl)"
)

Pairs = list[tuple[str, str]]


@dataclass
class Address:
    # Under libpq's names.
    options: dict[str, str] = field(repr=False)
    # Whether a password that was not encoded would explain the text too, so that any option may hold part of one.
    is_doubtful: bool

    def redacted(self, message: str) -> str:
        """A message of the driver or the server, which may quote any option, made fit to show."""
        if self.is_doubtful:
            return f"its message is not shown, since it may quote a password in the --postgres URL. {ADVICE}"
        for name, value in self.options.items():
            if value and _SECRET.fullmatch(name):
                message = message.replace(value, "***")
        return " ".join(message.split())

    def url(self, mask: str) -> str:
        """The address as SQLAlchemy reads it, with `mask` in place of any password."""
        if self.is_doubtful:
            raise InputError(f"the --postgres URL does not show where a password ends. {ADVICE}")
        query = {name: value for name, value in self.options.items() if not _SECRET.fullmatch(name)}
        user = quote(query.pop("user", ""), safe="") + (f":{mask}" if "password" in self.options else "")
        # A socket's folder, a list of hosts or an odd name stays in the query, where it can be encoded.
        server = query.pop("host") if _is_plain(query.get("host", "")) else ""
        if server and _is_plain(query.get("port", "")):
            server += f":{query.pop('port')}"
        database = query.pop("dbname") if _is_plain(query.get("dbname", "")) else ""
        login = f"{user}@" if user else ""
        return f"postgresql://{login}{server}/{database}?{urlencode(query, quote_via=quote)}".removesuffix("?")


def parse(text: str) -> Address:
    try:
        head, named = _from_url(text.partition("://")[2]) if text.startswith(_SCHEMES) else ([], _from_pairs(text))
    except ValueError:
        raise InputError(f"the --postgres URL is not valid. {ADVICE}") from None
    # In `password=a&b=c`, the password may be `a&b=c`.
    from_secret_on = dropwhile(lambda name: not _SECRET.fullmatch(name), (name for name, _ in named))
    may_go_on = any(not _SECRET.fullmatch(name) and not _USUAL_OPTION.fullmatch(name) for name in from_secret_on)
    return Address(dict(head + named), may_go_on or _may_end_in_the_query(text))


def _from_url(text: str) -> tuple[Pairs, Pairs]:
    """The options before the question mark, and those after it."""
    url = _whole(_URL, text)
    servers = [_whole(_SERVER, server) for server in url["servers"].split(",")]
    head = {
        "user": url["user"],
        "password": url["password"],
        "host": ",".join(server["ipv6"] or server["name"] for server in servers),
        "port": ",".join(server["port"] or "" for server in servers),
        "dbname": url["dbname"],
    }
    query = [pair.split("=") for pair in url["query"].removesuffix("&").split("&")] if url["query"] else []
    return (
        [(name, _decoded(value)) for name, value in head.items() if value],
        [(_decoded(name), _decoded(value)) for name, value in query],
    )


def _from_pairs(text: str) -> Pairs:
    _whole(re.compile(f"(?:{_PAIR})+", re.VERBOSE), text)
    pairs = re.findall(_PAIR, text, re.VERBOSE)
    return [(name, re.sub(r"\\(.)", r"\1", quoted or bare)) for name, quoted, bare in pairs]


def _may_end_in_the_query(text: str) -> bool:
    """`me:12/x?user=a@db` names the host `me` and the user `a@db`, or else the password `12/x?user=a`."""
    before, _, query = text.partition("://")[2].partition("?")
    return ":" in before and any("@" in pair and not pair.startswith("password=") for pair in query.split("&"))


def _whole(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    if match := pattern.fullmatch(text):
        return match
    raise ValueError


def _decoded(text: str) -> str:
    if re.search(r"%(?![0-9a-fA-F]{2})|%00", text):
        raise ValueError
    return unquote(text, errors="strict")


def _is_plain(text: str) -> bool:
    return bool(re.fullmatch(r"[\w.-]+", text))
