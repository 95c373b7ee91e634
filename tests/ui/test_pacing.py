import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

from explorer.ui.server import pacing


def in_turns(*pieces):
    async def all_of_them():
        turns = pacing.Turns()
        return await asyncio.gather(*map(turns.run, pieces))

    with ThreadPoolExecutor(1) as own_loop:  # Playwright may hold this thread's
        return own_loop.submit(asyncio.run, all_of_them()).result()


def test_a_piece_waits_for_the_one_before(monkeypatch):
    monkeypatch.setattr(pacing, "_LONGEST_TURN_SECONDS", 60)
    second_began = threading.Event()
    assert in_turns(lambda: second_began.wait(0.2), second_began.set) == [False, None]


def test_a_long_piece_does_not_hold_up_the_next():
    second_began = threading.Event()
    assert in_turns(lambda: second_began.wait(60), second_began.set) == [True, None]
