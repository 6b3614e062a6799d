"""A real khlab server on loopback, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

CHROMIUM = os.environ.get("KHLAB_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
CHROMIUM_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
SERVE = [sys.executable, "-c", "import sys; from khlab.engine.cli import main; sys.exit(main())", "serve"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(folder, command=SERVE, port=None, base=""):
    """Yield the server's address and process. Its data and its log are in `folder`."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}{base}"
    with open(folder / "server.log", "ab") as log:
        environment = os.environ | {"KHLAB_DATA": str(folder / "data")}
        process = subprocess.Popen(
            [*command, f"--server.port={port}"], cwd=folder, env=environment, stdout=log, stderr=log
        )
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            try:
                direct.open(f"{url}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert process.poll() is None, (folder / "server.log").read_text()
                time.sleep(0.1)
        yield url, process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
