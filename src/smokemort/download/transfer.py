"""Fetch one file over a connection that may fail, and name it only once it is whole.

A transfer resumes, in this run or a later one, if the server gave a strong ETag, or none and a Last-Modified earlier
than its Date. A failed try is repeated with growing pauses, or after the server's Retry-After of at most five minutes.
A try that adds to the part starts the count of retries afresh, up to 1,000 tries in a run. A .gz file is stored as its
publisher made it, whether or not the server compressed it a second time.
"""

import os
import sys
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

import requests
import urllib3

from smokemort.download import headers, integrity
from smokemort.download.integrity import Verdict
from smokemort.readers import limits

_TIMEOUT_SECONDS = 60
_LONGEST_WAIT_SECONDS = 300
# Ends a transfer that advances a few bytes at a time.
_MOST_TRIES = 1000
_WORTH_RETRYING = {408, 429, 500, 502, 503, 504}


class MissingError(Exception):
    """This run cannot get the file. The message says why, and what to do."""


class _RetryError(Exception):
    """A failure that may pass."""


class _Part:
    """The bytes fetched so far, and the version they belong to. Hidden, so that a refresh never reads them."""

    def __init__(self, target: Path) -> None:
        self.path = target.with_name(f".{target.name}.part")
        self._stamp = self.path.with_suffix(".stamp")

    @property
    def version(self) -> str:
        return self._stamp.read_text(encoding="utf-8") if self._stamp.exists() else ""

    @property
    def resumable_bytes(self) -> int:
        """Without a version, the rest might come from another file."""
        return self.path.stat().st_size if self.version and self.path.exists() else 0

    def start(self, version: str) -> None:
        self.path.write_bytes(b"")
        self._stamp.write_text(version, encoding="utf-8")

    def discard(self) -> None:
        self._stamp.unlink(missing_ok=True)
        self.path.unlink(missing_ok=True)

    def finish(self, target: Path) -> None:
        self._stamp.unlink(missing_ok=True)
        integrity.remove_wrapping(self.path, target.suffix)
        with self.path.open("rb+") as file:
            os.fsync(file.fileno())
        self.path.replace(target)


class Fetcher:
    def __init__(self, session: requests.Session, retries: int) -> None:
        self._session, self._retries = session, retries
        # What each host's last Retry-After asked for. It holds for that host's next file too.
        self._asked_seconds: dict[str, float] = {}

    def fetch(self, url: str, target: Path) -> None:
        part = _Part(target)
        furthest, failures, pause = part.resumable_bytes, 0, 0.0
        for _ in range(_MOST_TRIES if self._retries > 0 else 1):
            self._wait(url, pause)
            try:
                _verify(part, target.suffix, self._request(url, part))
            except (_RetryError, requests.RequestException, urllib3.exceptions.HTTPError) as problem:
                cause = str(problem) if isinstance(problem, _RetryError) else _describe(problem)
                print(f"  {target.name}: {cause}", file=sys.stderr)
            else:
                part.finish(target)
                return
            # Only new ground is an advance, or a server that always starts over would be tried without end.
            failures = 0 if part.resumable_bytes > furthest else failures + 1
            furthest = max(furthest, part.resumable_bytes)
            if failures > self._retries:
                break
            pause = min(0.25 * 2**failures, 30)
        if not part.resumable_bytes:
            part.discard()
        raise MissingError(f"{cause}. Run the command again to resume.")

    def _wait(self, url: str, pause: float) -> None:
        asked = min(self._asked_seconds.pop(urlsplit(url).netloc, 0), _LONGEST_WAIT_SECONDS)
        if asked > pause:
            print(f"  The server asked for a pause. Waiting {asked:.0f} s.", file=sys.stderr)
        if seconds := max(asked, pause):
            sleep(seconds)

    def _request(self, url: str, part: _Part) -> int | None:
        """Add what the server sends to `part`, and return the size of the whole file if the server gave it."""
        held = part.resumable_bytes
        # If the file has changed since, the server sends all of the new one.
        wanted = {"Range": f"bytes={held}-", "If-Range": part.version} if held else {}
        with self._session.get(url, headers=wanted, stream=True, timeout=_TIMEOUT_SECONDS) as response:
            status = response.status_code
            if status == 200:
                # Some servers give a .gz file as it is the encoding gzip, so that one is never decoded here.
                coding = response.headers.get("Content-Encoding", "").strip().lower()
                decode = coding not in ("", "identity", "gzip", "x-gzip")
                part.start("" if decode else headers.validator(response.headers))
                _append(response, part, decode)
                return None if decode else headers.content_length(response.headers)
            if status in (206, 416):
                first, size = headers.content_range(response.headers)
                is_same_file = not held or not headers.contradicts(response.headers, part.version)
                if is_same_file and status == 416 and held and size == held:
                    return size
                if is_same_file and status == 206 and first == held:
                    if not held:
                        part.start(headers.validator(response.headers))
                    _append(response, part, decode=False)
                    return size
                part.discard()
                raise _RetryError("the part already fetched does not fit, so it starts again")
            if status in _WORTH_RETRYING:
                self._asked_seconds[urlsplit(url).netloc] = headers.retry_after_seconds(response.headers)
                raise _RetryError(f"the server answered {status}")
            raise MissingError(
                f"the server answered {status} for {urlsplit(url).path}. The file may not be published yet, or "
                "may have moved: see --base-url and --seer-last-year."
            )


def _append(response: requests.Response, part: _Part, decode: bool) -> None:
    with part.path.open("ab") as file:
        # read1 hands over what has arrived, so a broken connection loses none of it.
        while (block := response.raw.read1(1 << 16, decode_content=decode)) and file.tell() <= limits.STREAM_BYTES:
            file.write(block)
    if block:
        part.discard()
        raise MissingError(f"the server sent more than {limits.STREAM_BYTES / 1024**3:g} GiB. Check --base-url.")


def _verify(part: _Part, suffix: str, size: int | None) -> None:
    held = part.path.stat().st_size
    if size is not None and held < size:
        raise _RetryError(f"the server sent {held:,} of {size:,} bytes")
    verdict = integrity.examine(part.path, suffix)
    if verdict is Verdict.SOMETHING_ELSE:
        part.discard()
        raise MissingError("the server sent something else, such as a web page. It may have moved.")
    if verdict is Verdict.BROKEN:
        # With no size to go by, the rest may be yet to come.
        if size is not None:
            part.discard()
        raise _RetryError("the archive is cut short or damaged")


def _describe(problem: Exception) -> str:
    """The libraries' own messages are long, and quote an address that may hold a password."""
    return f"the connection failed ({type(problem).__name__})"
