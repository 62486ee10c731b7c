"""The real server: whom it answers, and its workers. Each test talks only to a server that it has started."""

import http.client
import json
import os
import signal
import socket
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.bnsl_hardness.play.playing import served
from tests.conftest import ROOT

VIEW = {"task": "view", "reduction": "clique"}
OWN = {"task": "view", "reduction": "own"}
GADGET = """\
from problems import Clique
from reductions import Reduction
from helper import shift

def construct(source):
    return Clique(source.graph, source.size + shift(source))

reduction = Reduction("mine", Clique, Clique, construct)
"""


def send(address, body=None, path="/ask", **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=100)
    headers = {"X-Token": parts.query.removeprefix("token=")} | {k.replace("_", "-"): v for k, v in headers.items()}
    connection.request("GET" if body is None else "POST", path, body and json.dumps(body), headers)
    return connection, connection.getresponse()


def ask(address, body):
    return {key: value for line in send(address, body)[1] for key, value in json.loads(line).items()}


@pytest.fixture(scope="module")
def address():
    with served("hamiltonian-path", ROOT / "examples/house.col", "--limit", "bytes=5000") as (found, _):
        yield found


def test_the_address_comes_first_and_the_file_is_the_start(address):
    assert address.startswith("http://127.0.0.1:")
    start = ask(address, {"task": "start"})
    assert (start["reduction"], len(json.loads(start["instance"])["edges"])) == ("hamiltonian-path", 6)
    assert ask(address, VIEW)["target_answer"] == "yes"


@pytest.mark.skipif(not Path("/proc/net/tcp").exists(), reason="needs Linux's list")
def test_it_listens_on_loopback_only(address):
    rows = [row.split() for name in ("tcp", "tcp6") if (p := Path("/proc/net", name)).exists() for row in p.open()]
    port = f":{urlsplit(address).port:04X}"
    assert [row[1] for row in rows if row[1].endswith(port) and row[3] == "0A"] == [f"0100007F{port}"]


@pytest.mark.parametrize(
    "headers",
    [
        {"X_Token": ""},
        {"X_Token": "é"},
        {"Host": "example.org"},
        {"Host": "localhost:1"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_a_stranger_is_refused(address, headers):
    assert send(address, VIEW, **headers)[1].status == 403
    assert send(address, path="/", **headers)[1].status == (200 if "X_Token" in headers else 403)


def test_the_page_holds_no_token_and_no_other_file_is_served(address):
    response = send(address, path="/")[1]
    assert address.partition("=")[2].encode() not in response.read()
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    assert {send(address, path=path)[1].status for path in ("/../server.py", "/%2e%2e/server.py", "//etc/passwd")} == {
        404
    }


def test_bad_requests_leave_it_running(address):
    assert [send(address, body)[1].status for body in ([1], {"no": "task"})] == [400, 400]
    assert send(address, VIEW, Content_Length=str(10**9))[1].status == 413
    nested = json.loads("[" * 600 + "]" * 600)
    for body, cause in (
        ({"task": "nothing"}, "the task must be one of"),
        ({"task": "view"}, "its reduction is missing"),
        (VIEW | {"places": 3}, "its places is missing, or has the wrong form"),
        (VIEW | {"instance": nested}, "its instance"),
        (VIEW | {"more": nested}, "unknown key"),
        (VIEW | {"attempt": {"side": "left"}}, "its attempt"),
    ):
        response = send(address, body)[1]
        assert (response.status, cause in response.reason) == (400, True)
    assert ask(address, VIEW | {"action": {"number": 10**6}})["notice"] == "not changed: there is no such edit"
    large = {"name": "g.txt", "data": "YSBiCg" + "CgoK" * 2000 + "=="}
    assert "bytes limit" in ask(address, VIEW | {"task": "open", "file": large})["status"]["text"]


@pytest.fixture
def own(tmp_path):
    def write(body):
        (tmp_path / "helper.py").write_text(f"import os, time\ndef shift(source):\n    {body}\n")

    (tmp_path / "mine.py").write_text(GADGET)
    write("return 0")
    with served("mine.py:reduction", "--time-limit", 60, cwd=tmp_path) as (address, process):
        yield address, write, process


def eventually(holds):
    for _ in range(1200):
        if holds():
            return True
        time.sleep(0.05)
    return False


def test_a_saved_file_is_loaded_afresh_and_an_exception_has_its_line(own, tmp_path):
    address, write, _ = own
    assert (ask(address, OWN)["status"]["tone"], ask(address, {"task": "version"})) == ("good", {"version": 0})
    write("return 1")
    assert (ask(address, OWN)["status"]["tone"], ask(address, {"task": "version"})) == ("broken", {"version": 1})
    assert json.loads(ask(address, OWN | {"task": "verify"})["counterexample"])["vertices"] == []
    for body, kind in (("return 1 // 0", "ZeroDivisionError"), ("return (", "SyntaxError"), ("exit(3)", "SystemExit")):
        write(body)
        status = ask(address, OWN)["status"]
        assert (kind in status["text"], status["file"], status["line"], status["code"]) == (True, "helper.py", 3, body)
    write("os._exit(9)")
    assert "exit status 9" in ask(address, OWN)["status"]["text"]
    write("return 0")
    assert ask(address, OWN)["status"]["tone"] == "good"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["helper.py", "mine.py"]


def test_a_file_below_is_watched_even_if_it_never_loaded(own, tmp_path):
    address, write, _ = own
    (tmp_path / "below").mkdir()
    (tmp_path / "below/zero.py").write_text("ZERO = (")
    write("from below.zero import ZERO; return ZERO")
    assert "SyntaxError" in ask(address, OWN)["status"]["text"]
    version = ask(address, {"task": "version"})["version"]
    (tmp_path / "below/zero.py").write_text("ZERO = 0\n")
    assert (ask(address, {"task": "version"})["version"], ask(address, OWN)["status"]["tone"]) == (version + 1, "good")


@pytest.mark.slow
def test_an_easy_instance_waits_for_no_hard_ones(own):
    address, write, _ = own
    write("time.sleep(1000)")
    waiting = [send(address, OWN | {"instance": ask(address, VIEW)["instance"]}) for _ in range(5)]
    assert all("source" in json.loads(response.readline()) for _, response in waiting)
    assert ask(address, VIEW)["target_answer"] == "yes"


def test_closing_a_request_ends_its_work_and_ctrl_c_ends_all(own, tmp_path):
    def stuck():
        (tmp_path / "pid").write_text("")
        # Choosing an example would run the construction once more, and write the file twice.
        connection, response = send(address, OWN | {"instance": '{"vertices": ["a"], "edges": [], "size": 1}'})
        assert "source" in json.loads(response.readline())
        assert eventually((tmp_path / "pid").read_text)
        return connection, int((tmp_path / "pid").read_text())

    def is_gone(pid):
        stat = Path(f"/proc/{pid}/stat")
        try:
            return stat.read_text().split()[2] == "Z"
        except OSError:
            return True

    address, write, process = own
    write("print(os.getpid(), file=open('pid', 'w'), flush=True); time.sleep(1000)")
    connection, pid = stuck()
    connection.sock.shutdown(socket.SHUT_RDWR)
    assert eventually(lambda: is_gone(pid))
    connection, pid = stuck()
    os.kill(process.pid, signal.SIGINT)
    assert (process.wait(60), eventually(lambda: is_gone(pid))) == (130, True)
    assert "Traceback" not in process.stderr.read()


def test_bad_arguments_are_refused_before_anything_is_served(bnsl):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for arguments, cause in (
            (["cliqe"], "did you mean clique"),
            (["gone.py:r"], "no such file"),
            (["clique", "gone.col"], "cannot be read"),
            (["clique", "--parameter", 3], "apply to a FILE"),
            (["--port", taken.getsockname()[1]], "cannot listen on port"),
        ):
            run = bnsl("play", *arguments, "--no-browser")
            assert (run.code, run.out, cause in run.err) == (2, "", True)
