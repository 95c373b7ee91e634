"""`explorer.show` and the example notebook, each in a process of its own."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import nbformat
import psutil
import pytest
from nbclient import NotebookClient

from explorer.cli import main
from explorer.files.server_inbox import Handover

NOTEBOOK = Path(__file__).parents[2] / "examples" / "from-pymoo-to-the-app.ipynb"


def test_one_server_serves_every_call_and_ends_when_its_caller_is_killed(tmp_path):
    code = (
        "import explorer\n"
        "for x in explorer.to_run([[[1, 2], [2, 1]]]), [[1, 2], [2, 1]]:\n"
        "    print(explorer.show(x, browser=False), flush=True)\n"
        "input()"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path), "PARETO_EXPLORER_HOME": str(tmp_path)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", code], env=environment, **pipes) as caller:
        first, second = (caller.stdout.readline().strip() for _ in range(2))
        assert urlsplit(first).netloc == urlsplit(second).netloc
        assert first != second
        with urlopen(second) as page:
            assert page.status == 200
        [server] = psutil.Process(caller.pid).children()
        sockets = [c for c in server.net_connections() if c.status == psutil.CONN_LISTEN]
        assert {c.laddr.ip for c in sockets} == {"127.0.0.1"}
        started = [server, *server.children(recursive=True)]
        caller.kill()
    assert still_running(started) == []
    assert not list(tmp_path.glob("pareto-explorer-shown-*"))


def test_behind_a_proxy_it_returns_and_answers_to_the_public_address(tmp_path):
    code = (
        "import explorer\n"
        "for url in 'https://hub.test/proxy/{port}', '':\n"
        "    print(explorer.show([[1, 2], [2, 1]], browser=False, public_url=url), flush=True)\n"
        "input()"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path), "PARETO_EXPLORER_HOME": str(tmp_path)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", code], env=environment, **pipes) as caller:
        pattern = r"https://hub\.test/proxy/(\d+)/data\?opened=\w+\n"
        [port] = {re.fullmatch(pattern, caller.stdout.readline())[1] for _ in range(2)}
        as_proxy = Request(f"http://127.0.0.1:{port}/data", headers={"Host": "hub.test"})
        with urlopen(as_proxy) as page:
            assert page.status == 200
        caller.communicate("\n")


def still_running(processes):
    for _ in range(120):
        _, processes = psutil.wait_procs(processes, timeout=0.5)
        with suppress(psutil.NoSuchProcess):
            if all(process.status() == psutil.STATUS_ZOMBIE for process in processes):
                return []
    return processes


def test_the_example_notebook(tmp_path, monkeypatch):
    for name in ("TMPDIR", "PARETO_EXPLORER_HOME", "IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("BROWSER", f"{sys.executable} -c pass %s")
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        out.data for cell in notebook.cells for out in cell.get("outputs", []) if "data" in out
    ]
    assert any("<iframe" in data.get("text/html", "") for data in shown)
    assert any("application/vnd.plotly.v1+json" in data for data in shown)
    assert shown[-1]["text/plain"].startswith("'http://127.0.0.1:")


@pytest.mark.parametrize(
    ("text", "page"),
    [("a,b\n1,2\n2,1\n", "data?opened="), ("gen,a,b\n1,2,2\n1,3,1\n2,1,1\n", "?saved=")],
)
def test_open_hands_a_front_or_a_log_to_a_server_on_loopback(tmp_path, monkeypatch, text, page):
    def serve(host, port, settings, *, browser, page):
        handover, token = Handover(Path(settings.handover)), page.rpartition("=")[2]
        held = (
            handover.file(token)[1].decode() if "opened" in page else len(handover.runs.open(token))
        )
        served.append((host, settings.shared, page.removesuffix(token), held))

    served = []
    monkeypatch.setattr("explorer.ui.server.app.serve", serve)
    (tmp_path / "mine.csv").write_text(text)
    assert main(["open", str(tmp_path / "mine.csv")]) == 0
    assert served == [("127.0.0.1", False, page, text if "opened" in page else 2)]
