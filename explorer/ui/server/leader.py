"""Which of the host's tabs leads the class."""

import time
from collections.abc import Callable

from streamlit.runtime import get_instance

_RELOAD_SECONDS = 5


def _is_connected(tab: str) -> bool:
    return get_instance().is_active_session(tab)


class Leader:
    """`tab` is the id of its session. It is empty until one leads, as after a restart."""

    def __init__(self, is_connected: Callable[[str], bool] = _is_connected) -> None:
        self.tab, self._is_connected, self._last_seen = "", is_connected, 0.0

    @property
    def is_present(self) -> bool:
        if present := bool(self.tab) and self._is_connected(self.tab):
            self._last_seen = time.monotonic()
        return present

    @property
    def has_left(self) -> bool:
        """Whether it has been away for longer than a reload takes."""
        return not self.is_present and time.monotonic() - self._last_seen > _RELOAD_SECONDS
