"""Handing a run or a front to the app's server, through a folder that both sides know."""

import json
import re
import secrets
from dataclasses import dataclass
from pathlib import Path

from explorer.errors import InputError
from explorer.files.columns.constraints import CONSTRAINT
from explorer.files.front import Front
from explorer.files.unpacking import check_bytes
from explorer.runs.library import MAX_NAME_LENGTH, Library
from explorer.runs.record import Run


@dataclass(frozen=True)
class Handover:
    """Each `put` returns the address within the app that opens it."""

    folder: Path

    @property
    def runs(self) -> Library:
        return Library(self.folder)

    def put_run(self, run: Run) -> str:
        return f"?saved={self.runs.keep(run, run.spec.title[:MAX_NAME_LENGTH]).id}"

    def put_front(self, front: Front) -> str:
        return self.put_file(front.name, _as_json(front))

    def put_file(self, name: str, data: bytes) -> str:
        check_bytes(len(data), "This front")
        token = secrets.token_hex(8)
        (self.folder / f"{token}.name").write_text(name, encoding="utf-8", errors="replace")
        (self.folder / f"{token}.front").write_bytes(data)
        return f"data?opened={token}"

    def file(self, token: str) -> tuple[str, bytes]:
        path = self.folder / f"{token}.front"
        if not re.fullmatch(r"[0-9a-f]{16}", token) or not path.is_file():
            raise InputError(
                "This address names a front that an earlier server held. Open it again."
            )
        return path.with_suffix(".name").read_text(encoding="utf-8"), path.read_bytes()


def _as_json(front: Front) -> bytes:
    """Its structure keeps which columns are objectives and which are variables."""
    others = {
        name: values.tolist()
        for name, values in front.other_columns.items()
        if not (front.keep_infeasible and CONSTRAINT.fullmatch(name.casefold()))
    }
    variables = {name: others.pop(name) for name in front.variables}
    if front.violation is not None and not front.keep_infeasible:
        others["violation"] = front.violation.tolist()
    if len(front.set_names) > 1:
        others["set"] = [front.set_names[number] for number in front.set_of]
    records = (
        {name: values[row] for name, values in others.items()}
        | {"objectives": dict(zip(front.objectives.labels, point, strict=True))}
        | {"variables": {name: values[row] for name, values in variables.items()}}
        for row, point in enumerate(front.F.tolist())
    )
    return f"[{','.join(map(json.dumps, records))}]".encode()
