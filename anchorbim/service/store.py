"""The jobs on disk: a row in SQLite and a folder each."""

import os
import secrets
import shutil
import sqlite3
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import get_args

from pydantic import Field

from anchorbim.errors import DiskFullError
from anchorbim.records.base import Record
from anchorbim.service.database import Database
from anchorbim.service.job_input import JobInput
from anchorbim.service.problems import Problem, problem
from anchorbim.service.schemas import State
from anchorbim.service.space import Space
from anchorbim.support.files import refusing, write_bytes
from anchorbim.support.patterns import regex

MAX_ATTEMPTS = 3
_JOB_ID = regex(r"[0-9a-f]{32}")


class Outcome(Record):
    files: dict[str, str] = Field(default_factory=dict)  # from the name that clients see to the name on disk
    summary: dict[str, int] | None = None
    passing_by_acceptance: int = 0
    exit_code: int | None = None
    error: Problem | None = None


class StoredJob(Record):
    id: str
    state: State
    awaited: bool  # its client waits on the connection and wants only the report
    attempts: int
    created: float
    ended: float | None
    job_input: JobInput
    outcome: Outcome


class Store:
    def __init__(self, data: Path, space: Space | None = None) -> None:
        self.space = space or Space(data, None)
        self._folders = data.absolute() / "jobs"
        self._unwritten: dict[str, StoredJob | None] = {}  # ended or removed while the disk was full
        with refusing(f"{data}: cannot be the data folder"):
            data.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._database = Database(data / "jobs.sqlite3")
            self._folders.mkdir(mode=0o700, exist_ok=True)
        self._recover()

    def close(self) -> None:
        self._database.close()

    @property
    def is_full(self) -> bool:
        return self._database.is_full

    def folder(self, job_id: str) -> Path:
        return self._folders / job_id

    def new_folder(self) -> str:
        """Gives the id that the job will have."""
        job_id = secrets.token_hex(16)
        self.folder(job_id).mkdir()
        return job_id

    def remove_folder(self, job_id: str) -> None:
        shutil.rmtree(self.folder(job_id), ignore_errors=True)
        self.space.measure(self.folder(job_id))
        with suppress(DiskFullError):
            self._catch_up()

    def remove_outputs(self, job: StoredJob) -> None:
        """What an unfinished check has written. The uploads stay, so the job can be checked again."""
        uploads = {upload.stored for upload in job.job_input.uploads}
        with suppress(OSError):
            for path in self.folder(job.id).iterdir():
                if path.name not in uploads:
                    path.unlink()
        self.space.measure(self.folder(job.id))

    def add_file(self, path: Path, content: bytes) -> None:
        """To the folder of a finished job."""
        self.space.take(path.parent, len(content))
        try:
            write_bytes(path, content)
        finally:
            self.space.measure(path.parent)

    def add(self, job_id: str, job_input: JobInput, *, awaited: bool) -> StoredJob:
        self._require_room(job_id)
        if not awaited:
            self._flush(job_id, (upload.stored for upload in job_input.uploads))
        with self._database.lock:
            self._database.write(
                "INSERT INTO jobs (id, state, awaited, created, ordered) VALUES (?, 'queued', ?, ?, ?)",
                *(job_id, awaited, time.time(), job_input.model_dump_json()),
            )
            return _job(self._database.read("SELECT * FROM jobs WHERE id = ?", job_id)[0])

    def get(self, job_id: str) -> StoredJob | None:
        with self._database.lock:
            if job_id in self._unwritten:
                return self._unwritten[job_id]
            rows = self._database.read("SELECT * FROM jobs WHERE id = ?", job_id) if _JOB_ID.fullmatch(job_id) else []
        return _job(rows[0]) if rows else None

    def counts(self) -> dict[str, int]:
        """The jobs in each state."""
        rows = self._database.read("SELECT state, count(*) FROM jobs GROUP BY state")
        return dict.fromkeys(get_args(State), 0) | dict(map(tuple, rows))

    def unfinished(self) -> int:
        self._catch_up()
        return self._database.read("SELECT count(*) FROM jobs WHERE ended IS NULL")[0][0]

    def claim(self) -> StoredJob | None:
        """Start the next job, an awaited one first.

        A job's last attempt runs alone, so that it is not given up because another one brings the server down.
        """
        read = self._database.read
        with self._database.lock:
            self._catch_up()
            queued = read("SELECT id, attempts FROM jobs WHERE state = 'queued' ORDER BY awaited DESC, rowid")
            running = [row["attempts"] for row in read("SELECT attempts FROM jobs WHERE state = 'running'")]
            if not queued or (running and max(*running, queued[0]["attempts"] + 1) >= MAX_ATTEMPTS):
                return None
            job_id = queued[0]["id"]
            self._database.write("UPDATE jobs SET state = 'running', attempts = attempts + 1 WHERE id = ?", job_id)
            return self.get(job_id)

    def put_back(self, job_id: str) -> None:
        """Queue a job again after a normal shutdown, which does not count as an attempt."""
        statement = "UPDATE jobs SET state = 'queued', attempts = attempts - 1 WHERE id = ?"
        self._database.write_when_possible(statement, job_id)

    def finish(self, job_id: str, outcome: Outcome) -> None:
        if outcome.files:
            self._require_room(job_id)
        self._flush(job_id, outcome.files.values())
        state, ended = "failed" if outcome.error else "done", time.time()
        statement = "UPDATE jobs SET state = ?, ended = ?, outcome = ? WHERE id = ?"
        with self._database.lock:
            job = self.get(job_id)
            self._unwritten.pop(job_id, None)
            if not self._database.write_when_possible(statement, state, ended, outcome.model_dump_json(), job_id):
                changes = {"state": state, "ended": ended, "outcome": outcome}
                self._unwritten[job_id] = job and job.model_copy(update=changes)

    def forget(self, job_id: str) -> None:
        """Its folder stays until `remove_folder`, or the next start."""
        with self._database.lock:
            self._unwritten.pop(job_id, None)
            if not self._database.write_when_possible("DELETE FROM jobs WHERE id = ?", job_id):
                self._unwritten[job_id] = None

    def remove_ended_before(self, moment: float) -> None:
        for row in self._database.read("SELECT id FROM jobs WHERE ended < ? AND NOT awaited", moment):
            self.forget(row["id"])
            self.remove_folder(row["id"])

    def _catch_up(self) -> None:
        with self._database.lock:
            self._database.catch_up()
            self._unwritten.clear()

    def _require_room(self, job_id: str) -> None:
        self.space.measure(self.folder(job_id))
        self.space.require_room()

    def _recover(self) -> None:
        """Clean up after the last server: remove unfinished uploads, and requeue the jobs that were running."""
        database = self._database
        known = {row["id"] for row in database.read("SELECT id FROM jobs WHERE NOT awaited")}
        for folder in self._folders.iterdir():
            if folder.name in known:
                self.space.measure(folder)
            elif _JOB_ID.fullmatch(folder.name):
                self.remove_folder(folder.name)
        database.write_when_possible("DELETE FROM jobs WHERE awaited")
        given_up = problem("not-computed", f"the server went down {MAX_ATTEMPTS} times while it ran this job")
        for row in database.read("SELECT id FROM jobs WHERE state = 'running' AND attempts >= ?", MAX_ATTEMPTS):
            self.finish(row["id"], Outcome(error=given_up))
        database.write_when_possible("UPDATE jobs SET state = 'queued' WHERE state = 'running'")

    def _flush(self, job_id: str, names: Iterable[str]) -> None:
        """Force the files to disk, so that after a crash no row names a file that is missing."""
        for name in names:
            with (self.folder(job_id) / name).open("rb+") as file:
                os.fsync(file.fileno())
        for folder in (self.folder(job_id), self._folders):
            with suppress(OSError):  # Windows cannot open a folder, and does not need to
                descriptor = os.open(folder, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)


def _job(row: sqlite3.Row) -> StoredJob:
    records = {
        "job_input": JobInput.model_validate_json(row["ordered"]),
        "outcome": Outcome.model_validate_json(row["outcome"] or "{}"),
    }
    return StoredJob.model_validate(dict(row) | records)
