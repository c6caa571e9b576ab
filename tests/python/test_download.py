"""Downloads from a loopback server that misbehaves on request."""

import gzip
import io
import random
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from support import run

NCHS = "/pub/Health_Statistics/NCHS/Datasets/DVS/mortality/mort2004us.zip"
with zipfile.ZipFile(_content := io.BytesIO(), "w") as _archive:
    _archive.writestr("records", random.Random(1).randbytes(400_000))
ZIP, GZIP = _content.getvalue(), gzip.compress(b"people")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        fault = self.server.faults.pop(0) if self.server.faults else None
        self.server.asked.append((self.path, self.headers["Range"]))
        if isinstance(fault, int):
            self.send_error(fault)
            return
        whole = b"<html>moved</html>" if fault == "page" else GZIP if self.path.endswith(".gz") else ZIP
        resumes = self.headers["Range"] and self.headers["If-Range"] == '"v1"' and fault != "changed"
        start = int(self.headers["Range"][6:-1]) if resumes else 0
        self.send_response(206 if resumes else 200)
        self.send_header("Content-Range", f"bytes {start}-{len(whole) - 1}/{len(whole)}")
        self.send_header("Content-Length", str(len(whole) - start))
        self.send_header("ETag", '"v1"')
        self.end_headers()
        self.wfile.write(whole[start : 200_000 if fault == "cut" else None])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as started:
        started.faults, started.asked = [], []
        threading.Thread(target=started.serve_forever, daemon=True).start()
        yield started
        started.shutdown()


def download(server, folder, *arguments):
    return run("download", *arguments, "--to", folder, "--base-url", f"http://127.0.0.1:{server.server_port}")


def test_us_files_are_retried_resumed_and_then_left_alone(server, tmp_path):
    server.faults += [503, "cut"]
    result = download(server, tmp_path, "us", "--years", "2004-2005")
    assert (result.returncode, "identify anyone" in result.stdout) == (0, True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "mort2004us.zip": ZIP,
        "mort2005us.zip": ZIP,
        "us.1969_2024.20ages.adjusted.txt.gz": GZIP,
    }
    assert [(path, bool(resumed)) for path, resumed in server.asked[:3]] == [(NCHS, False), (NCHS, False), (NCHS, True)]
    assert download(server, tmp_path, "us", "--years", "2004-2005").returncode == 0
    assert len(server.asked) == 5


@pytest.mark.parametrize("then", [None, "changed", 416])
def test_a_later_run_finishes_a_file_that_was_cut_off(server, tmp_path, then):
    server.faults += ["cut", then]
    assert "resume" in download(server, tmp_path, "who", "--retries", "0").stderr
    assert [path for path in tmp_path.iterdir() if not path.name.startswith(".")] == []
    assert "no commercial use" in download(server, tmp_path, "who").stdout
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [ZIP] * 10
    assert server.asked[1][1]


@pytest.mark.parametrize(("fault", "message"), [(404, "answered 404"), ("page", "such as a web page")])
def test_a_wrong_answer_is_not_kept(server, tmp_path, fault, message):
    server.faults.append(fault)
    result = download(server, tmp_path, "who")
    assert (result.returncode, message in result.stderr, list(tmp_path.iterdir())) == (1, True, [])


@pytest.mark.parametrize("years", ["1960-1970", "2004-2000", "soon"])
def test_years_that_do_not_exist_fetch_nothing(server, tmp_path, years):
    assert (download(server, tmp_path, "us", "--years", years).returncode, server.asked) == (3, [])
