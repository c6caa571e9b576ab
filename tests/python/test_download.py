"""Downloads from a loopback server that misbehaves on request."""

import gzip
import io
import random
import struct
import threading
import zipfile
import zlib
from dataclasses import dataclass, field, replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import inflate64
import pytest
import requests

from smokemort import cli
from smokemort.download import integrity, transfer
from smokemort.readers import limits

RECORDS, PEOPLE = "mort2004us.zip", "us.1969_2024.20ages.adjusted.txt.gz"
EARLIER, NOW, LATER = (f"Mon, 01 Jan 2024 00:{time} GMT" for time in ("00:00", "10:00", "10:42"))
PAGE = b"\n<!DOCTYPE html><html>moved</html>"
SURVEY = b"HEADER RECORD*******LIBRARY HEADER RECORD".ljust(240)


def text(seed):
    return random.Random(seed).randbytes(100_000).hex().encode()


def zipped(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("records", content)
    return buffer.getvalue()


def zipped_with_deflate64(content):
    deflater = inflate64.Deflater()
    archive = bytearray(zipped(deflater.deflate(content) + deflater.flush()))
    for method_at in (8, archive.rindex(b"PK\x01\x02") + 10):
        struct.pack_into("<H", archive, method_at, 9)
        struct.pack_into("<I", archive, method_at + 6, zlib.crc32(content))
        struct.pack_into("<I", archive, method_at + 14, len(content))
    return bytes(archive)


def flipped(content):
    return content[:2000] + bytes([content[2000] ^ 1]) + content[2001:]


FILES = {RECORDS: zipped(text(1)), PEOPLE: gzip.compress(text(1))}
REVISED = {RECORDS: zipped(text(2)), PEOPLE: gzip.compress(text(2))}
either_file = pytest.mark.parametrize("name", [RECORDS, PEOPLE])


@dataclass
class Answer:
    status: int | None = None
    body: bytes | None = None
    headers: dict = field(default_factory=lambda: {"ETag": '"v1"'})
    # The connection drops after `cut` bytes, whereas a short range owns up to holding `most`.
    cut: int | None = None
    most: int | None = None
    has_length: bool = True
    heeds_range: bool = True
    heeds_if_range: bool = True


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Gives a file's answers in turn, and the last one from then on."""
        name = self.path.rsplit("/", 1)[1]
        self.server.asked.append((name, self.headers["Range"]))
        answers = self.server.answers.get(name, [Answer()])
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        whole = FILES.get(name, FILES[RECORDS]) if answer.body is None else answer.body
        is_current = self.headers["If-Range"] in (None, *answer.headers.values()) or not answer.heeds_if_range
        status, body, headers = answer.status, b"", {"Date": NOW} | answer.headers
        if not status and self.headers["Range"] and answer.heeds_range and is_current:
            start = int(self.headers["Range"][6:-1])
            body = whole[start:][: answer.most]
            status, span = (206, f"{start}-{start + len(body) - 1}") if body else (416, "*")
            headers["Content-Range"] = f"bytes {span}/{len(whole)}"
        elif not status:
            status, body = 200, whole
        self.send_response_only(status)
        for header in (headers | ({"Content-Length": len(body)} if answer.has_length else {})).items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body[: answer.cut])


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as started:
        started.answers, started.asked, started.waits = {}, [], []
        started.ranges = lambda name: [wanted for each, wanted in started.asked if each == name]
        monkeypatch.setattr(transfer, "sleep", started.waits.append)
        threading.Thread(target=started.serve_forever, args=[0.005], daemon=True).start()
        yield started
        started.shutdown()


@pytest.fixture
def download(server, tmp_path, capsys):
    def run(*more, source=("us", "--years", "2004")):
        mirror = f"http://127.0.0.1:{server.server_port}"
        code = cli.main(["download", *source, *more, "--to", str(tmp_path), "--base-url", mirror])
        out, err = capsys.readouterr()
        files = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
        return SimpleNamespace(code=code, out=out, error=err.partition("smokemort: ")[2], files=files)

    return run


def test_us_files_are_retried_resumed_and_then_left_alone(server, download):
    server.answers[RECORDS] = [Answer(503), Answer(cut=1000), Answer()]
    result = download(source=("us", "--years", "2004-2005"))
    assert (result.code, "identify anyone" in result.out) == (0, True)
    assert result.files == FILES | {"mort2005us.zip": FILES[RECORDS]}
    assert server.ranges(RECORDS) == [None, None, "bytes=1000-"]
    assert (download().code, len(server.asked)) == (0, 5)


def test_who_files_include_the_additional_countries(download):
    result = download(source=["who"])
    assert (result.code, "no commercial use" in result.out, len(result.files)) == (0, True, 11)
    assert "morticd10_add.zip" in result.files


@pytest.mark.parametrize("then", [Answer(), Answer(heeds_range=False), Answer(416)])
def test_a_later_run_finishes_a_file_that_was_cut_off(server, download, then):
    server.answers[RECORDS] = [Answer(cut=1000), then, Answer()]
    result = download("--retries", "0")
    assert (result.code, "resume" in result.error, RECORDS in result.files) == (1, True, False)
    assert download().files == FILES
    assert server.ranges(RECORDS)[1] == "bytes=1000-"


def test_a_part_that_is_already_whole_is_not_fetched_again(server, download, tmp_path):
    (tmp_path / f".{PEOPLE}.part").write_bytes(FILES[PEOPLE])
    (tmp_path / f".{PEOPLE}.stamp").write_text('"v1"')
    assert (download().files, len(server.ranges(PEOPLE))) == (FILES, 1)


@either_file
@pytest.mark.parametrize("cut", [0, 1, 3, 1000, -1])
def test_a_cut_is_noticed_without_a_content_length(server, download, name, cut):
    server.answers[name] = [Answer(cut=cut, has_length=False), Answer()]
    assert download().files == FILES


@either_file
def test_short_ranges_are_followed_to_the_end(server, download, name):
    server.answers[name] = [Answer(cut=70_000), Answer(most=10_000)]
    assert download("--retries", "1").files == FILES


@either_file
@pytest.mark.parametrize(
    "headers",
    [{}, {"ETag": 'W/"v1"'}, {"ETag": 'W/"v1"', "Last-Modified": EARLIER}, {"Last-Modified": NOW}],
    ids=["none", "weak tag", "weak tag and date", "fresh date"],
)
def test_nothing_is_resumed_without_a_strong_validator(server, download, name, headers):
    server.answers[name] = [Answer(cut=70_000, headers=headers), Answer(body=REVISED[name], headers=headers)]
    assert (download().files[name], server.ranges(name)) == (REVISED[name], [None, None])


def test_an_old_date_is_a_strong_validator(server, download):
    server.answers[PEOPLE] = [Answer(cut=70_000, headers={"Last-Modified": EARLIER})]
    assert (download().files, server.ranges(PEOPLE)) == (FILES, [None, "bytes=70000-"])


@either_file
@pytest.mark.parametrize("tag", ['"v1"', '"v2"'])
def test_two_versions_are_never_spliced_even_if_the_server_offers_to(server, download, name, tag):
    server.answers[name] = [Answer(cut=70_000), Answer(body=REVISED[name], headers={"ETag": tag}, heeds_if_range=False)]
    assert download().files[name] == REVISED[name]


@pytest.mark.parametrize(
    ("name", "whole"), [*FILES.items(), (RECORDS, zipped_with_deflate64(text(1)))], ids=["zip", "gzip", "deflate64"]
)
def test_damage_inside_an_archive_is_found(server, download, name, whole):
    server.answers[name] = [Answer(body=flipped(whole))] * 3 + [Answer(body=whole)]
    result = download("--retries", "2")
    assert (result.code, "damaged" in result.error, set(result.files)) == (1, True, set(FILES) - {name})
    assert download().files[name] == whole


def test_a_cut_gzip_in_the_folder_is_fetched_again(download, tmp_path):
    (tmp_path / PEOPLE).write_bytes(FILES[PEOPLE][:1000])
    assert download().files == FILES


@pytest.mark.parametrize(
    ("asked", "seconds"), [("7", 7), (LATER, 42), ("86400", 300), (EARLIER, 0.5), ("soon", 0.5), ("-3", 0.5)]
)
@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_honoured_up_to_a_cap(server, download, status, asked, seconds):
    server.answers[RECORDS] = [Answer(status, headers={"Retry-After": asked}), Answer()]
    assert (download().code, server.waits) == (0, [seconds])


def test_retry_after_holds_for_the_next_file_of_the_host(server, download):
    server.answers[RECORDS] = [Answer(429, headers={"Retry-After": "7"})]
    assert (download("--retries", "0").code, server.waits) == (1, [7])


def test_a_try_that_advances_is_not_counted(server, download):
    server.answers[RECORDS] = [Answer(cut=1000), Answer(503)] * 8 + [Answer()]
    assert download("--retries", "1").files == FILES


@pytest.mark.parametrize(
    ("answer", "tries"),
    [
        (Answer(503), 3),
        (Answer(cut=1000, headers={}), 3),
        (Answer(cut=1000, heeds_range=False), 4),
        (Answer(cut=1), 20),
    ],
    ids=["busy", "no validator", "starts over", "trickles"],
)
def test_trying_comes_to_an_end(server, download, monkeypatch, answer, tries):
    monkeypatch.setattr(transfer, "_MOST_TRIES", 20)
    server.answers[RECORDS] = [answer]
    assert (download("--retries", "2").code, len(server.ranges(RECORDS))) == (1, tries)


def test_an_answer_beyond_the_size_limit_is_dropped(server, download, monkeypatch):
    monkeypatch.setattr(limits, "STREAM_BYTES", 300_000)
    server.answers[RECORDS] = [Answer(body=bytes(400_000), has_length=False)]
    result = download()
    assert ("sent more than" in result.error, set(result.files)) == (True, {PEOPLE})


@pytest.mark.parametrize(
    ("name", "coding", "encode"),
    [
        (PEOPLE, "gzip", bytes),
        (PEOPLE, "x-gzip", bytes),
        (PEOPLE, "gzip", gzip.compress),
        (RECORDS, "gzip", gzip.compress),
        (RECORDS, "deflate", zlib.compress),
    ],
)
def test_a_content_encoding_leaves_the_publishers_bytes(server, download, name, coding, encode):
    answer = Answer(body=encode(FILES[name]), headers={"ETag": '"v1"', "Content-Encoding": coding})
    server.answers[name] = [replace(answer, cut=1000), answer]
    assert download().files == FILES


@either_file
@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (Answer(404), "answered 404"),
        (Answer(500), "answered 500"),
        (Answer(body=PAGE), "such as a web page"),
        (Answer(body=gzip.compress(PAGE), headers={"Content-Encoding": "gzip"}), "such as a web page"),
    ],
)
def test_a_missing_file_is_named_and_stops_no_other(server, download, name, answer, message):
    server.answers[name] = [answer]
    result = download()
    (other,) = set(FILES) - {name}
    assert (result.code, result.files) == (1, {other: FILES[other]})
    assert (f"{name}: " in result.error, message in result.error, other in result.error) == (True, True, False)


@pytest.mark.parametrize("years", ["1960-1970", "2004-2000", "soon"])
def test_years_that_do_not_exist_fetch_nothing(server, download, years):
    assert (download(source=("us", "--years", years)).code, server.asked) == (3, [])


@pytest.mark.parametrize(("content", "verdict"), [(SURVEY, "WHOLE"), (SURVEY[:-7], "BROKEN"), (PAGE, "SOMETHING_ELSE")])
def test_a_gzip_encoded_survey_file_is_checked_inside(tmp_path, content, verdict):
    (path := tmp_path / "part").write_bytes(gzip.compress(content))
    assert integrity.examine(path, ".xpt").name == verdict


def test_a_gzip_encoded_survey_file_is_saved_unpacked(server, tmp_path):
    server.answers["DEMO.xpt"] = [Answer(body=gzip.compress(SURVEY), headers={"Content-Encoding": "gzip"})]
    with requests.Session() as session:
        transfer.Fetcher(session, 0).fetch(f"http://127.0.0.1:{server.server_port}/DEMO.xpt", tmp_path / "DEMO.xpt")
    assert (tmp_path / "DEMO.xpt").read_bytes() == SURVEY
