"""Worker processes for `--jobs`, which end at once when the command does."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from exactlp.cli.terminal import show_warnings
from exactlp.errors import LimitError

T = TypeVar("T")


def parallel_map(work: Callable[[str], T], files: Sequence[str], jobs: int) -> Iterator[T]:
    """`map`, in order, over so many processes."""
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")  # forking is unsafe once threads have run
    with ProcessPoolExecutor(min(jobs, len(files)), context, _start_worker) as pool:
        try:
            for future in [pool.submit(work, file) for file in files]:
                yield future.result()
        except BrokenProcessPool:
            raise LimitError("a worker process was killed, perhaps for lack of memory") from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to report
    show_warnings()
