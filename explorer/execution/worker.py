"""A worker process. It reads pickled tasks on standard input and streams back what they yield.

It imports no Streamlit, and it ends as soon as its parent does.
"""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import IO, BinaryIO

import psutil

from explorer.compiling import when_compiling
from explorer.errors import InputError

YOUNG_OBJECTS = 50_000  # at the usual 700, collecting takes a sixth of importing and compiling
STOP = "stop"
ITEM, COMPILING, DONE, STOPPED, FAILED = range(5)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a problem's own prints must not end up among the replies
    # Nor may it, or a program that it starts, read the requests. On Windows a blocked read of
    # standard input also hangs the loading of some libraries (NumPy's issue 24290).
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    gc.set_threshold(YOUNG_OBJECTS)
    tasks: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    try:
        with when_compiling(lambda: write(replies, (COMPILING, ""))):
            while True:
                write(replies, _work(*tasks.get(), replies))
    except BrokenPipeError:
        os._exit(0)


def _listen(requests: BinaryIO, tasks: "queue.SimpleQueue[tuple[bytes, threading.Event]]") -> None:
    stop = threading.Event()
    try:
        while True:
            request = pickle.load(requests)
            if request == STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((request, stop))
    finally:
        kill_descendants(os.getpid())
        os._exit(0)


def kill_descendants(pid: int) -> None:
    """Such as a simulator that a problem has started."""
    with suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                child.kill()


def _work(payload: bytes, stop: threading.Event, replies: BinaryIO) -> tuple[int, str]:
    try:
        task, arguments = pickle.loads(payload)
        for item in task(*arguments):
            write(replies, (ITEM, item))
            if stop.is_set():
                return STOPPED, ""
    except BrokenPipeError:
        raise
    except InputError as error:
        return FAILED, str(error)
    except Exception as error:
        traceback.print_exc(file=sys.stderr)
        return FAILED, f"{type(error).__name__}: {error}"
    return DONE, ""


def write(pipe: IO[bytes], message: object) -> None:
    try:
        if isinstance(message, bytes):  # large, so it goes out without a copy
            pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
        else:  # whole or not at all, as it may fail to pickle
            pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        pipe.flush()
    except OSError as error:  # Windows reports a closed pipe as EINVAL
        raise BrokenPipeError from error


if __name__ == "__main__":
    main()
