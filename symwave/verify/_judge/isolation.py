"""Running the judge in a process of its own, which is the only way to stop sympy or Arb at any moment."""

import faulthandler
import os
import pickle
import selectors
import signal
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BytesIO
from typing import IO, Any

from ..._base.forking import can_fork, end_with
from ..._base.time_limits import TooSlow, at_most  # noqa: F401
from ..._errors import DomainError

MOST_MEMORY = 2 * 2**30
_WORKER = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve_spawned; serve_spawned()"
)

# It yields ever better answers, so that the latest can stand if time runs out.
Work = Callable[[], Iterator[Any]]


def latest_answer(work: Work, seconds: float) -> tuple[Any, str]:
    """The last answer, and why the work was cut short if it was. A `DomainError` is passed on."""
    deadline = time.monotonic() + seconds
    # A fork need not import sympy again, but it is safe only on Linux and with no other thread.
    run = _forked if can_fork() else _spawned
    received = BytesIO(run(work, seconds, deadline))
    answer, trouble = None, "the judge's process ended early, perhaps for lack of memory"
    if time.monotonic() >= deadline:
        trouble = f"no verdict within the timeout of {seconds:g} s"
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            kind, content = pickle.load(received)
            if kind == "refused":
                raise DomainError(content)
            answer, trouble = (content, trouble) if kind == "answer" else (answer, content)
    return answer, trouble


def _forked(work: Work, seconds: float, deadline: float) -> bytes:
    parent, (reading, writing) = os.getpid(), os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # Python counts the idle threads of BLAS too
        child = os.fork()
    if not child:
        try:
            _serve(lambda: work, os.fdopen(writing, "wb"), seconds, parent)
        finally:
            os._exit(0)
    received = b""
    try:
        os.close(writing)
        with selectors.DefaultSelector() as selector:
            selector.register(reading, selectors.EVENT_READ)
            while selector.select(deadline - time.monotonic()) and (more := os.read(reading, 2**20)):
                received += more
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        os.close(reading)
    return received


def _spawned(work: Work, seconds: float, deadline: float) -> bytes:
    request = b"".join(map(pickle.dumps, (sys.path, (seconds, os.getpid()), work)))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-P", "-c", _WORKER], **pipes) as child:  # type: ignore[call-overload]
        try:
            return bytes(child.communicate(request, max(deadline - time.monotonic(), 0))[0])
        except subprocess.TimeoutExpired:
            child.kill()
            return bytes(child.communicate()[0])
        finally:
            child.kill()
            child.wait()


def serve_spawned() -> None:
    try:
        answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
        _serve(lambda: pickle.load(sys.stdin.buffer), answers, *pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _serve(load: Callable[[], Work], answers: IO[bytes], seconds: float, parent: int) -> None:
    def send(kind: str, content: Any) -> None:
        answers.write(pickle.dumps((kind, content)))
        answers.flush()

    _confine(seconds, parent)
    try:
        for answer in load()():
            send("answer", answer)
        send("end", "")
    except DomainError as error:
        send("refused", str(error))
    except MemoryError:
        send("end", f"the judge would need more than {MOST_MEMORY // 2**30} GB of memory")
    except Exception as error:
        send("end", f"the judge could not handle this formula ({type(error).__name__}: {str(error)[:100]})")


def _confine(seconds: float, parent: int) -> None:
    """Keep quiet, and make sure of ending, even inside C code and with nobody left to ask for it."""
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)
    os.dup2(silence, 2)
    warnings.simplefilter("ignore")
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds + 1, exit=True, file=silence)
        return
    import resource

    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(int(seconds) + 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":
        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            limit = int(sizes.read().split()[0]) * resource.getpagesize() + MOST_MEMORY
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    end_with(parent)
