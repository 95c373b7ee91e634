"""What the pages have workers do. A worker imports this, so it must not import Streamlit."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.errors import InputError
from explorer.files.choice import front_of
from explorer.files.front import Front
from explorer.files.logs import to_run
from explorer.files.reader import Reading
from explorer.files.summary import Summary, summarise
from explorer.newton.method import refine_populations
from explorer.newton.result import Refinement
from explorer.problems.external import load_python_problem
from explorer.problems.rebuild import rebuild
from explorer.problems.spec import ProblemSpec
from explorer.runs.library import MAX_NAME_LENGTH, Library
from explorer.runs.loading import load
from explorer.ui.server.visitors import RunLimits

if TYPE_CHECKING:
    from explorer.studies.outside.collection import Collection


def refinement(problem: ProblemSpec, reference: str | None, *inputs: Any) -> Refinement:
    return refine_populations(
        load_python_problem(reference) if reference else rebuild(problem), *inputs
    )


def keep_run(source: Path | Front, name: str, library: Library, limits: RunLimits) -> str:
    """Put a run file, or a front's generations, into a library. Returns its id there."""
    if isinstance(source, Front):
        run = to_run(source)
    else:
        run = load(source.read_bytes(), max_bytes=limits.unpacked_bytes)
    if len(run) > limits.generations:
        raise InputError(f"On a shared server a run has up to {limits.generations:,} generations.")
    return library.keep(run, name[:MAX_NAME_LENGTH] or run.spec.title).id


def filtered_front(*arguments: Any, **options: Any) -> Front:
    """`front_of`, with its dominated rows already found."""
    front = front_of(*arguments, **options)
    _ = front.best
    return front


def worded_summary(front: Front) -> Summary:
    summary = summarise(front)
    _ = summary.shape.sentence
    return summary


def collection(files: dict[str, bytes], reading: Reading) -> "Collection":
    from explorer.studies.outside.collection import Collection  # its statistics are slow to import

    return Collection.of_files(files, files.__getitem__, reading)


def exported(request: bytes, stills: str | None) -> bytes:
    """The file for a request of assets/scene/export_menu.js; with `stills`, a GIF of those."""
    from explorer.figures.printing import as_gif, printed

    try:
        wanted = json.loads(request)
        if stills is None:
            return printed(wanted["figure"], wanted["format"], wanted.get("width", "column"))
        return as_gif(json.loads(stills), wanted["figure"], wanted.get("hidden", ()))
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"This is not a figure that can be drawn ({error!r}).") from error
