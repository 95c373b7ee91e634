"""The server that `explorer.show` starts. It stops when the process that started it is gone."""

import shutil
import signal
import sys
import threading
import time
from contextlib import suppress

import psutil

from explorer.errors import InputError
from explorer.ui.server.app import serve
from explorer.ui.server.settings import ServerSettings

_WATCH_SECONDS = 0.25


def main(port: int, folder: str, owner: int, public_url: str) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # an ignored signal is inherited
    threading.Thread(target=_stop_after, args=(psutil.Process(owner),), daemon=True).start()
    # It is there to look at a result, so workers are started only if they are asked for.
    settings = ServerSettings(handover=folder, public_url=public_url, warm_up=False)
    try:
        serve("127.0.0.1", port, settings, browser=False)
    except InputError as error:
        sys.exit(str(error))
    shutil.rmtree(folder, ignore_errors=True)


def _stop_after(owner: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess):
        while owner.is_running() and owner.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_WATCH_SECONDS)
    signal.raise_signal(signal.SIGINT)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2], int(sys.argv[3]), sys.argv[4])
