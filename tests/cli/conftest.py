import pytest


@pytest.fixture
def run(in_process, monkeypatch):
    """Most of a tiny run is the drawing of its report, which test_report.py covers."""
    monkeypatch.setattr("tsalbp_islands.api.publish", lambda result, folder: [])
    return in_process
