import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test sees the real user's data."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("STROKEAPP_HOME", str(folder))
    return folder


def _folder_from(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name a folder of real ink")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def corpus():
    return _folder_from("STROKEAPP_CORPUS")


@pytest.fixture(scope="session")
def real_formats():
    return _folder_from("STROKEAPP_FORMATS")
