"""How the server was started. The command hands it to the pages through the environment."""

import ipaddress
import json
import os
import secrets
from dataclasses import asdict, dataclass, field
from typing import Self

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike from the back of the room
_VARIABLE = "PARETO_EXPLORER_SERVER"


def new_code(length: int) -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(length))


def usual_workers() -> int:
    """One more than the cores, so that a short run finds a worker while a study has the rest."""
    return min((os.cpu_count() or 1) + 1, 9)


def is_loopback(host: str) -> bool:
    """
    >>> is_loopback("localhost"), is_loopback("::1"), is_loopback("0.0.0.0")
    (True, True, False)
    """
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True)
class ServerSettings:
    """With a `join_code` the server is shared, and `host_code` lets its owner in as the host.

    `handover` is the folder of what `open` or `explorer.show` wants shown. `public_url` is the
    address that browsers use, if a proxy stands between. `class_file` is where the codes and the
    lecture are kept for a restart.
    """

    join_code: str = ""
    host_code: str = ""
    python_problems: tuple[str, ...] = ()
    workers: int = field(default_factory=usual_workers)
    visit_minutes: float = 120
    python_algorithms: tuple[str, ...] = ()
    handover: str = ""
    public_url: str = ""
    warm_up: bool = True
    join_link: str = ""
    class_file: str = ""

    @property
    def shared(self) -> bool:
        return bool(self.join_code)

    def publish(self) -> None:
        os.environ[_VARIABLE] = json.dumps(asdict(self))

    @classmethod
    def published(cls) -> Self:
        values = json.loads(os.environ.get(_VARIABLE, "{}"))
        for name in ("python_problems", "python_algorithms"):
            values[name] = tuple(values.get(name, ()))
        return cls(**values)
