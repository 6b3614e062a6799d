import pytest


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    """No test touches the user's own store."""
    monkeypatch.setenv("KHLAB_DATA", str(tmp_path / "data"))
    return tmp_path / "data"
