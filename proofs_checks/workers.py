"""Three places to run chunks: this process, local processes and a Dask cluster.

Each yields every chunk once with its tally, in any order, and stops its work when closed.
"""

import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import TypeAlias

from paretoexact.errors import InputError, LimitReached, import_extra
from proofs_checks.chunks import Chunk, run_chunk
from proofs_checks.tallies import Tally

Finished: TypeAlias = Generator[tuple[Chunk, Tally], None, None]

CONNECT_SECONDS = 10
_ADVICE = "with --resume FILE, a sweep keeps its finished chunks"


def run_here(chunks: Sequence[Chunk]) -> Finished:
    for chunk in chunks:
        yield chunk, run_chunk(chunk)


def run_locally(chunks: Sequence[Chunk], jobs: int) -> Finished:
    context = get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(min(jobs, len(chunks)), context, _end_with, (lifeline,))
    try:
        with _interrupts_held():
            futures = {pool.submit(run_chunk, chunk): chunk for chunk in chunks}
        for future in as_completed(futures):
            yield futures[future], future.result()
        pool.shutdown()
    except BrokenProcessPool:
        raise LimitReached(f"a worker process died, perhaps out of memory; {_ADVICE}") from None
    finally:
        held.close()
        pool.shutdown()
        lifeline.close()


def _end_with(lifeline: Connection) -> None:
    """Make a worker exit once the main process lets go of the pipe, even by being killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit the mask, so Ctrl-C prints no traceback from one that is still starting."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def run_on_dask(chunks: Sequence[Chunk], address: str, status: Callable[[str], None]) -> Finished:
    """Dask itself gives a lost worker's chunks to another."""
    dask = import_extra("distributed", "cluster")
    try:
        client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            pending = dict(zip(client.map(run_chunk, chunks, pure=False), chunks, strict=True))
            while pending:
                try:
                    done = dask.wait(list(pending), 1, "FIRST_COMPLETED").done
                except TimeoutError:
                    if not client.nthreads():
                        status(f"waiting for a worker to join {address}")
                    continue
                for future, tally in zip(done, client.gather(list(done)), strict=True):
                    yield pending.pop(future), tally
        except (dask.KilledWorker, CancelledError, OSError, RuntimeError) as error:
            raise LimitReached(
                f"the cluster at {address} gave up ({type(error).__name__}); {_ADVICE}"
            ) from None
