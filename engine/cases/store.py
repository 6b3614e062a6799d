"""What the server keeps for the team, in one SQLite file."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from platformdirs import user_data_path

from ..errors import KhlabError

SCHEMA_VERSION = 1
_SCHEMA = (
    "CREATE TABLE uploads (sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, added_at TEXT NOT NULL, data BLOB NOT NULL)",
    """CREATE TABLE cases (
        id INTEGER PRIMARY KEY, project TEXT NOT NULL, name TEXT NOT NULL, deleted_at TEXT, UNIQUE (project, name))""",
    """CREATE TABLE revisions (
        id TEXT PRIMARY KEY, case_id INTEGER NOT NULL REFERENCES cases, number INTEGER NOT NULL, method TEXT NOT NULL,
        author TEXT NOT NULL, note TEXT NOT NULL, saved_at TEXT NOT NULL, version TEXT NOT NULL,
        headline TEXT NOT NULL, content TEXT NOT NULL, UNIQUE (case_id, number))""",
)


def data_dir() -> Path:
    return Path(os.environ.get("KHLAB_DATA") or user_data_path("khlab", appauthor=False))


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S")


class Store:
    """Each call opens its own connection, so one Store may serve any number of threads."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_dir()) / "khlab.sqlite3"

    @contextmanager
    def connected(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction. When it ends without an error, what it wrote is on the disk."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=30, isolation_level=None)) as db:
                self._prepare(db)
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
                db.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise KhlabError(
                f"The store at {self.path} cannot be used: {error}. Check KHLAB_DATA and the disk."
            ) from None

    def _prepare(self, db: sqlite3.Connection) -> None:
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version > SCHEMA_VERSION:
            raise KhlabError(
                f"The store at {self.path} has schema {version}, newer than the {SCHEMA_VERSION} that this khlab "
                "knows. It was left untouched; upgrade khlab."
            )
        db.execute("PRAGMA synchronous = FULL")
        if version == 0:
            db.execute("BEGIN IMMEDIATE")
            if db.execute("PRAGMA user_version").fetchone()[0] == 0:  # another process may have been first
                for statement in _SCHEMA:
                    db.execute(statement)
                db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
            db.execute("COMMIT")
        if db.execute("PRAGMA journal_mode").fetchone()[0] != "wal":
            # The switch does not wait for other connections; whichever is alone next will make it.
            with suppress(sqlite3.OperationalError):
                db.execute("PRAGMA journal_mode = WAL")

    def backup(self, target: Path) -> None:
        """A whole, consistent copy in one file, even while the server is saving. It replaces an earlier backup."""
        if not self.path.exists():
            raise KhlabError(f"There is no store at {self.path}; set KHLAB_DATA as the server has it.")
        if target.exists():
            with target.open("rb") as stream:
                if target.samefile(self.path) or stream.read(15) not in (b"", b"SQLite format 3"):
                    raise KhlabError(f"{target} exists and is not an earlier backup; choose another name.")
        partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
        partial.touch()  # so that a missing folder is reported as that
        try:
            with self.connected() as db, closing(sqlite3.connect(partial)) as copy:
                db.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)

    def add_upload(self, name: str, data: bytes) -> str:
        """Keep a file once, whoever sends it and however often, and return its hash."""
        sha256 = hashlib.sha256(data).hexdigest()
        with self.connected(write=True) as db:
            db.execute("INSERT OR IGNORE INTO uploads VALUES (?, ?, ?, ?)", (sha256, name[:200], now(), data))
        return sha256

    def upload(self, sha256: str) -> tuple[str, bytes]:
        with self.connected() as db:
            row = db.execute("SELECT name, data FROM uploads WHERE sha256 = ?", (sha256,)).fetchone()
        if row is None:
            raise KhlabError("This server does not hold that upload; upload the record again.", "sha256")
        return row[0], row[1]

    def uploads(self, limit: int = 500) -> list[tuple[str, str]]:
        """The hash and name of the latest uploads."""
        with self.connected() as db:
            return db.execute("SELECT sha256, name FROM uploads ORDER BY rowid DESC LIMIT ?", (limit,)).fetchall()
