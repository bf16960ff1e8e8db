import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from strokeapp import storage
from strokeapp.errors import FileError
from strokeapp.storage import write_atomically


@pytest.mark.parametrize(("failure", "raised"), [(KeyboardInterrupt, KeyboardInterrupt), (OSError, FileError)])
def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    (path := tmp_path / "mine").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("mine", b"old")]


def test_links_and_permissions_survive(tmp_path):
    (target := tmp_path / "target").touch(mode=0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)


@pytest.fixture
def macos(tmp_path, monkeypatch):
    """The two folders that platformdirs gives on macOS with XDG_DATA_HOME set, in older versions and in newer."""
    monkeypatch.delenv("STROKEAPP_HOME")
    monkeypatch.setattr(storage, "sys", SimpleNamespace(platform="darwin"), raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "xdg"))
    return tmp_path / "Library" / "Application Support" / "strokeapp", tmp_path / "xdg" / "strokeapp"


def store(folder, files, modified=1000):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        os.utime(folder / name, (modified, modified))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()}


def test_on_macos_xdg_data_home_does_not_hide_the_users_files(macos):
    store(macos[0], {"taught/a.jsonl": "a"})
    assert contents(storage.data_folder()) == {"taught/a.jsonl": "a"}


def test_on_macos_files_from_both_folders_are_brought_together_once(macos):
    library, xdg = macos
    store(library, {"taught/a.jsonl": "a", "settings.ini": "old"})
    store(xdg, {"taught/b.jsonl": "b", "settings.ini": "new", "unfinished/c.lock": ""}, modified=2000)
    expected = {"taught/a.jsonl": "a", "taught/b.jsonl": "b", "settings.ini": "new", "settings.ini.replaced": "old"}
    assert (storage.data_folder(), contents(library)) == (library, expected)
    (library / "taught" / "b.jsonl").unlink()
    assert "taught/b.jsonl" not in contents(storage.data_folder())
    assert contents(xdg)["taught/b.jsonl"] == "b"


def test_on_macos_a_full_disk_leaves_the_files_where_they_are_in_use(macos, monkeypatch):
    def fail(_):
        raise OSError

    store(macos[1], {"taught/b.jsonl": "b"})
    with monkeypatch.context() as full_disk:
        full_disk.setattr(os, "fsync", fail)
        assert storage.data_folder() == macos[1]
    assert (storage.data_folder(), contents(macos[0])) == (macos[0], {"taught/b.jsonl": "b"})
