import pytest
from support import ROOT


def pytest_configure(config):
    # A note is the subject of its own tests, and any other warning is a fault.
    config.addinivalue_line("filterwarnings", "error")
    config.addinivalue_line("filterwarnings", "ignore::seqcmp.Note")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
