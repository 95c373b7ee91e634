"""A study that runs in the background while its results so far are looked at."""

import threading
from collections import Counter

from explorer.errors import InputError
from explorer.studies.cells import CellResult
from explorer.studies.results import InstanceResults, Results
from explorer.studies.running.executor import StudyExecutor
from explorer.studies.running.progress import Progress
from explorer.studies.running.runners import Runner
from explorer.studies.store import Store
from explorer.studies.study import CellKey, Instance, Study, Task


class BackgroundStudy:
    """It starts at once. Without a runner it only gathers what is stored.

    It keeps the outcomes in memory, without their fronts. `error` says why it broke off.
    """

    def __init__(self, study: Study, store: Store, runner: Runner | None = None) -> None:
        self.study, self.error, self.runs_cells = study, "", runner is not None
        self._outcomes: dict[tuple[str, str, int], CellResult] = {}
        self._counts: Counter[str] = Counter()
        self._rows: dict[str, InstanceResults] = {}
        self._executor = StudyExecutor([study], store, self._keep)
        self._thread = threading.Thread(
            target=self._execute, args=(runner,), daemon=True, name="study"
        )
        self._thread.start()

    @property
    def progress(self) -> Progress:
        return self._executor.progress

    @property
    def busy(self) -> bool:
        return self._thread.is_alive()

    @property
    def finished(self) -> int:
        """How many outcomes it has so far."""
        return len(self._outcomes)

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def stop(self) -> None:
        self._executor.stop()

    def row(self, instance: Instance) -> InstanceResults:
        """The same object for as long as nothing is added to it."""
        row = self._rows.get(instance.label)
        if row is None or len(row) < self._counts[instance.label]:
            row = self._rows[instance.label] = Results(self.study, self._find).row(instance)
        return row

    def rows(self) -> list[InstanceResults]:
        return list(map(self.row, self.study.instances))

    def _find(self, place: CellKey) -> CellResult | None:
        return self._outcomes.get((place.instance.label, place.config.label, place.seed))

    def _keep(self, task: Task, outcome: CellResult) -> None:
        self._outcomes[task.instance, task.config, task.seed] = outcome
        self._counts[task.instance] += 1

    def _execute(self, runner: Runner | None) -> None:
        try:
            if runner is None:
                self._executor.scan()
            else:
                self._executor.run(runner)
        except InputError as error:
            self.error = str(error)
