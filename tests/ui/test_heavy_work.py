"""Heavy work and uploads hold nothing once their page is done with them."""

import gzip
import io
import time
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
import scipy.io

from explorer.errors import InputError
from explorer.files.formats.dispatch import read_sheets
from explorer.files.sheet import Hints
from explorer.ui.components import uploads
from explorer.ui.server.visitors import GUEST_ALLOWANCE, GUEST_FILE_BYTES, HOST
from explorer.ui.server.workers import call
from explorer.ui.state import heavy_work
from tests.ui.visiting import new_session, visit


def test_newton_runs_in_a_worker(services, monkeypatch):
    monkeypatch.setattr("explorer.newton.method.derivatives_of", Mock(side_effect=AssertionError))
    text = visit(new_session(), services, "newton", "problem=zdt1&pop_size=20&generations=30")
    assert "Δ₂ went from" in text


def test_work_stops_when_its_page_is_left(services, monkeypatch):
    class LeftError(Exception):
        pass

    jobs, submit = [], services.pool.submit
    monkeypatch.setattr(
        services.pool, "submit", lambda *a, **k: jobs.append(submit(*a, **k)) or jobs[0]
    )
    monkeypatch.setattr(heavy_work, "visitor", lambda: services.visitors.seen(HOST))
    monkeypatch.setattr(heavy_work.st, "empty", lambda: Mock(caption=Mock(side_effect=LeftError)))
    with pytest.raises(LeftError):
        heavy_work.in_worker("Sleeping", time.sleep, 600)
    assert jobs[0].ended.wait(60)


def test_only_guests_have_an_allowance(services):
    services.visitors.seen("guest")
    owners = "guest", HOST, "warm-up"
    assert list(map(services.visitors.allowance_of, owners)) == [GUEST_ALLOWANCE, None, None]


def packed(save):
    file = io.BytesIO()
    save(file, np.ones((400_000, 4)))
    return file.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(b"1.500000000000,2.500000000000\n" * 400_000),
        lambda: packed(np.savez_compressed),
        lambda: packed(lambda file, F: scipy.io.savemat(file, {"F": F}, do_compression=True)),
        lambda: packed(lambda file, F: pd.DataFrame(F).to_parquet(file)),
    ],
    ids=["gzip", "npz", "mat", "parquet"],
)
def test_a_guests_limit_counts_what_a_file_unpacks_to(make):
    data = make()
    assert len(data) < GUEST_FILE_BYTES / 10
    with pytest.raises(InputError, match=r"limit of 10 MB|1,000,000 cells"):
        list(call(read_sheets, GUEST_FILE_BYTES, data, Hints()))
    assert read_sheets(data, Hints())


def test_streamlit_lets_go_of_a_file_once_it_is_collected(monkeypatch):
    from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
    from streamlit.runtime.uploaded_file_manager import UploadedFile, UploadedFileRec

    manager, record = MemoryUploadedFileManager("/"), UploadedFileRec("id", "f.csv", "", b"1 2")
    manager.add_file("session", record)
    context = SimpleNamespace(uploaded_file_mgr=manager, session_id="session")
    monkeypatch.setattr(uploads, "get_script_run_ctx", lambda: context)
    monkeypatch.setattr(uploads.st, "session_state", {"files.front.0": UploadedFile(record, None)})
    assert uploads.collect("front") == {"f.csv": b"1 2"}
    assert manager.get_files("session", ["id"]) == []
    assert uploads.collect("front") == {}
