"""A worker process. It reads pickled tasks on standard input and streams back what they yield.

It imports no Streamlit, and it ends as soon as its parent does.
"""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import Any, BinaryIO

from explorer.errors import InputError

STOP = "stop"
ITEM, DONE, STOPPED, FAILED = range(4)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a problem's own prints must not end up among the replies
    tasks: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    try:
        while True:
            _send(replies, _work(*tasks.get(), replies))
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
        os._exit(0)


def _work(payload: bytes, stop: threading.Event, replies: BinaryIO) -> tuple[int, str]:
    try:
        task, arguments = pickle.loads(payload)
        for item in task(*arguments):
            _send(replies, (ITEM, item))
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


def _send(replies: BinaryIO, message: tuple[int, Any]) -> None:
    replies.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    replies.flush()


if __name__ == "__main__":
    main()
