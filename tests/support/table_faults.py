"""Workers that go wrong on purpose. They are in a module so that a worker that is not forked finds them."""

import os
import signal
import time
from pathlib import Path

from symwave.tables._running.batches import Work


class Faulty(Work):
    """It notes each x that it computes, in the folder TABLE_FAULTS, and misbehaves at the x named there."""

    def _values(self, tasks):
        folder = Path(os.environ["TABLE_FAULTS"])
        for index, task in enumerate(tasks):
            x = task[1][0]
            if (once := folder / f"die-once-{x}").exists() or (folder / f"die-{x}").exists():
                once.unlink(missing_ok=True)
                os.kill(os.getpid(), signal.SIGKILL)
            if (folder / f"raise-{x}").exists():
                raise ZeroDivisionError("on purpose")
            if (folder / f"hang-{x}").exists():
                time.sleep(300)
            with (folder / "computed").open("a") as log:
                print(x, os.getpid(), file=log)
            yield from ((index, result) for _, result in super()._values([task]))
