"""The child processes that solve, and one exchange with one of them.

The protocol is described in internal/ui/pipe. A child ends when its input does,
so none outlives this process, however that ends.
"""

from __future__ import annotations

import atexit
import contextlib
import functools
import importlib.metadata
import io
import json
import os
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import Any, cast

Json = dict[str, Any]

_PROCEED, _REFUSE, _STOP = b"p", b"r", b"s"
_MOST_IDLE = os.cpu_count() or 1


class SolverError(RuntimeError):
    """Regatta refused a request, or its process ended without an answer."""


@contextlib.contextmanager
def ignoring_system_errors() -> Iterator[None]:
    """Lets through an OSError that the program raises itself, such as an alarm's TimeoutError."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise


@functools.cache
def _installed_executable() -> str:
    """Returns the command that came with this package, which need not be on the path."""
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        for file in importlib.metadata.files("regatta") or ():
            if file.name in ("regatta", "regatta.exe"):
                recorded = str(file.locate())
                # pip install --target moves the scripts, but not their record.
                moved = os.path.join(os.path.dirname(__file__), os.pardir, *file.parts[-2:])
                return recorded if os.path.exists(recorded) else moved
    raise SolverError("the regatta command is missing: install the package with pip")


class _Process:
    """A child, with its two pipes."""

    def __init__(self) -> None:
        executable = os.path.abspath(os.environ.get("REGATTA_EXECUTABLE") or _installed_executable())
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
        try:
            # Unbuffered pipes have no lock that a fork could leave held.
            self.popen = subprocess.Popen(
                [executable, "pipe"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=os.path.dirname(executable),  # so that the child pins no folder of the user's
                creationflags=flags,
            )
        except OSError as error:
            raise SolverError(f"cannot start {executable}: {error}") from error
        self._input = cast(io.FileIO, self.popen.stdin)
        self._output = cast(io.FileIO, self.popen.stdout)
        self._lines = io.BufferedReader(self._output, 1 << 16)

    def write(self, data: bytes) -> None:
        rest = memoryview(data)
        with ignoring_system_errors():  # the next read says that the child is gone
            while rest:
                rest = rest[self._input.write(rest) :]

    def read(self) -> Json:
        line = self._lines.readline()
        if not line.endswith(b"\n"):
            raise SolverError(f"the solver's process ended with status {self.popen.wait()}")
        return cast(Json, json.loads(line))

    def release(self) -> None:
        """Closes this process's ends of the pipes."""
        self._input.close()
        self._output.close()


class _Processes:
    """Every child. Each exchange has one to itself, and idle ones are used again."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._all: set[_Process] = set()
        self._idle: list[_Process] = []
        atexit.register(self._end_idle)
        if sys.platform != "win32":
            os.register_at_fork(
                before=lambda: self._lock.acquire(),
                after_in_parent=lambda: self._lock.release(),
                after_in_child=self._disown,
            )

    def take(self) -> _Process:
        with self._lock:
            while self._idle:
                process = self._idle.pop()
                if process.popen.poll() is None:
                    return process
                self.end(process)
            process = _Process()
            self._all.add(process)
            return process

    def give_back(self, process: _Process) -> None:
        with self._lock:
            if len(self._idle) < _MOST_IDLE:
                self._idle.append(process)
                return
        self.end(process)

    def end(self, process: _Process) -> None:
        process.popen.kill()
        process.popen.wait()
        with self._lock:
            process.release()
            self._all.discard(process)

    def _end_idle(self) -> None:
        with self._lock:
            while self._idle:
                self.end(self._idle.pop())

    def _disown(self) -> None:
        """After a fork, leaves the children to the parent. Open pipes would keep them alive."""
        for process in self._all:
            process.release()
            process.popen.returncode = 0  # there is nothing to wait for here
        self._lock, self._all, self._idle = threading.RLock(), set(), []


_processes = _Processes()


def ignore(event: Json) -> None:
    """Takes the events of a request that has no use for them."""


class Exchange:
    """One request and its answer. Any thread may stop it, at any time."""

    def __init__(self) -> None:
        # Reentrant, because a signal's handler runs on the thread that it interrupts.
        self._lock = threading.RLock()
        self._listener: _Process | None = None  # set while a control byte may be sent
        self._showing: int | None = None  # the thread that is in the solution callback
        self._stopped = False
        self._refused = False

    def stop(self) -> None:
        """Ends the search. From the solution callback, it also makes that solution the last."""
        if threading.get_ident() == self._showing:
            self._refused = True
            self._control(_REFUSE)
        else:
            self._interrupt()

    def _interrupt(self) -> None:
        self._stopped = True
        self._control(_STOP)

    def _control(self, byte: bytes) -> None:
        with self._lock:
            if self._listener is not None:
                self._listener.write(byte)

    def run(self, request: Json, model: bytes = b"", on_event: Callable[[Json], None] = ignore) -> Json:
        """Returns the answer. Events are passed on as they come, on this thread."""
        header = json.dumps({**request, "size": len(model)}, allow_nan=False).encode()
        process = _processes.take()
        answer: Json = {"retire": True}
        try:
            with self._catching_interrupt(request["parameters"]["catch_sigint_signal"]):
                process.write(b"\n".join((header, model)))
                answer = self._listen(process, on_event)
        finally:
            with self._lock:
                self._listener = None
            if answer.get("retire"):
                _processes.end(process)
            else:
                _processes.give_back(process)
        if "error" in answer:
            raise SolverError(answer["error"])
        for warning in answer.get("warnings", ()):
            warnings.warn(warning, RuntimeWarning, stacklevel=4)
        return answer

    def _listen(self, process: _Process, on_event: Callable[[Json], None]) -> Json:
        self._listener = process
        if self._stopped:
            self._control(_STOP)
        while True:
            event = process.read()
            if "answer" in event:
                return cast(Json, event["answer"])
            if "solution" not in event:
                on_event(event)
            elif not self._refused:
                self._showing = threading.get_ident()
                on_event(event)
                self._showing = None
                self._control(_PROCEED)

    @contextlib.contextmanager
    def _catching_interrupt(self, wanted: bool) -> Iterator[None]:
        """Makes the first Ctrl-C a stop. A second one goes to the program's own handler."""
        previous = signal.getsignal(signal.SIGINT)
        if not wanted or threading.current_thread() is not threading.main_thread() or previous is None:
            yield
            return

        def interrupt(*_: object) -> None:
            signal.signal(signal.SIGINT, previous)
            self._interrupt()

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)
