"""A shared server behind a small proxy on loopback, under a sub-path as on JupyterHub."""

import re
import socket
import threading
from contextlib import suppress

import pytest

from tests.browser.driving import App, new_window
from tests.server import serving

PREFIX = "/user/ada/proxy/8501"


def pump(source, sink):
    with suppress(OSError):
        while data := source.recv(2**16):
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)


class Proxy:
    """It takes the prefix off, and answers nothing outside it. One request a connection."""

    def __init__(self):
        self.listener, self.target, self.outside = socket.create_server(("127.0.0.1", 0)), None, []
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self.listener.accept()[0]
                threading.Thread(target=self._relay, args=(client,), daemon=True).start()

    def _relay(self, client):
        with client, suppress(OSError):
            head = client.recv(2**16)
            if not head:
                return
            if not head.split()[1].startswith(f"{PREFIX}/".encode()):
                self.outside.append(head.split()[1].decode())
                client.sendall(b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n")
                return
            head = head.replace(PREFIX.encode(), b"", 1).replace(b"keep-alive", b"close", 1)
            with socket.create_connection(self.target) as server:
                server.sendall(head)
                threading.Thread(target=pump, args=(client, server), daemon=True).start()
                pump(server, client)


@pytest.fixture
def proxy():
    proxy = Proxy()
    with proxy.listener:
        yield proxy


def test_the_join_link_figures_and_uploads_work_under_a_prefix(browser, proxy, tmp_path):
    options = "--share", "--workers", "1", "--public-url", proxy.url + PREFIX
    with serving(tmp_path, *options) as server, new_window(browser) as context:
        proxy.target = "127.0.0.1", int(server.url.rpartition(":")[2])
        app = App(context.new_page(), proxy.url + PREFIX)
        code = re.fullmatch(rf"{app.url}/\?(code=\w+)", server.links[0])[1]
        app.open(f"/?{code}&problem=zdt1&pop_size=12&generations=40")
        assert app.page.url.startswith(f"{app.url}/?")
        assert [cookie["path"] for cookie in context.cookies() if "pareto" in cookie["name"]] == [
            PREFIX
        ]
        app.seek("run", 33)
        app.go("Data")
        app.upload("mine.csv", b"a,b\n0,1\n0.6,0.8\n1,0\n")
        app.expect_text("3 non-dominated")
        app.open("/data/")
        app.scene("front")
        assert (app.faults, [path for path in proxy.outside if "favicon" not in path]) == ([], [])
