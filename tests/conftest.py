import os

import pytest

# Each of the tests' servers would otherwise work out every page's example.
os.environ["KHLAB_WARM_UP"] = "0"


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    """No test touches the user's own store."""
    monkeypatch.setenv("KHLAB_DATA", str(tmp_path / "data"))
    return tmp_path / "data"
