import errno
import os
import subprocess
import sys

import pytest

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError
from strokeapp.formats.store import SampleStore, export
from tests import inks

WRITER = """
import os, sys
from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.store import SampleStore
if sys.argv[1] == "killed":
    os.fsync = lambda file: (os.ftruncate(file, 9), os.kill(os.getpid(), 9))
for n in range(25):
    SampleStore.taught().add(Sample(Ink.from_strokes([[(n, 0)]]), sys.argv[1]))
"""


@pytest.fixture
def store():
    made = SampleStore.taught()
    made.add(Sample(inks.ink("3"), "../first/<b>"))
    return made


def labels(store):
    found = store.read()
    assert not found.skipped
    return [sample.label for sample in found.samples]


def test_a_kill_in_mid_write_loses_nothing_that_was_saved(store):
    assert subprocess.run([sys.executable, "-c", WRITER, "killed"], check=False).returncode != 0
    assert len(list(store.folder.iterdir())) == 2  # The half-written draft is there, and is never read.
    assert labels(store) == ["../first/<b>"]


def test_a_full_disk_loses_nothing_that_was_saved(store, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="No space left"):
        store.add(Sample(inks.ink("7"), "second"))
    assert labels(store) == ["../first/<b>"]
    assert len(list(store.folder.iterdir())) == 1


def test_two_processes_at_once_lose_nothing(store):
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, label]) for label in "ab"]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert sorted(labels(store)) == ["../first/<b>", *"a" * 25, *"b" * 25]


def test_a_damaged_file_is_reported_and_kept(store):
    (damaged := store.folder / "0.jsonl").write_text("{")
    found = store.read()
    assert (len(found.samples), [error.name for error in found.skipped], damaged.exists()) == (1, [str(damaged)], True)


def test_removing_takes_only_that_sample_from_a_file_of_several(store):
    export(inks.samples(1)[:3], store.folder / "imported.jsonl")
    first, _, second, _ = store.read().samples
    store.remove(first)
    store.remove(second)
    assert labels(store) == ["0", "3"]
