"""Uploaded files in the cache."""

import pytest

from components.jobs.data_tasks import READ, Reading
from components.jobs.errors import Failure
from components.jobs.running import compute_and_store
from components.jobs.settings import cache_folder
from components.jobs.store import ResultStore
from components.jobs.uploads import keep_upload
from tests.conftest import ROOT
from windh2.errors import InputError
from windh2.files.series import MOST_BYTES
from windh2.valuation.parallel import ignore_progress


def test_an_upload_that_has_gone_is_read_once_it_is_dropped_in_again(tmp_path):
    store, content = ResultStore(tmp_path), (ROOT / "assets" / "synthetic-sample.csv").read_bytes()
    upload = keep_upload("sample.csv", content)
    task = READ.of(Reading(kind="price", files=[upload]))
    (cache_folder() / "uploads" / upload.digest).unlink()
    with pytest.raises(Failure, match="sample.csv is no longer on the server"):
        compute_and_store(task, ignore_progress, store)
    assert store.get(task.key) is None
    assert keep_upload("sample.csv", content) == upload
    compute_and_store(task, ignore_progress, store)
    assert len(store.get(task.key).values) == 8760


def test_the_server_checks_an_upload_s_size_itself():
    with pytest.raises(InputError, match="huge.csv is over the limit of 100 MB"):
        keep_upload("huge.csv", bytes(MOST_BYTES + 1))
