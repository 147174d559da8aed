"""What a command shows while it searches, and how Ctrl-C ends the search early."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from engine.genetic.budget import Budget
from engine.genetic.progress import Listener, Progress
from engine.model.text import one_line
from tui.cli.printing.output import note


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, str], None]]:
    """Yields a function that takes the share done and a few words. Shows only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda share, words: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[words]}", markup=False),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(one_line(label)[:24], total=1.0, words="")
        yield lambda share, words: bar.update(task, completed=share, words=one_line(words))


@contextmanager
def search_progress(label: str, budget: Budget) -> Iterator[Listener]:
    started = time.perf_counter()
    with progress_bar(label) as show:

        def listen(progress: Progress) -> None:
            by_time = (time.perf_counter() - started) / budget.seconds if budget.seconds else 0.0
            by_count = progress.generation / budget.generations if budget.generations else 0.0
            words = f"best {progress.best:,.1f}, generation {progress.generation:,}"
            show(min(1.0, max(by_time, by_count)), words)

        yield listen


@contextmanager
def ctrl_c_interrupts() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the best so far is kept; a second one aborts."""
    interrupt = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupt
        return

    def on_signal(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupt.set()

    previous = signal.signal(signal.SIGINT, on_signal)
    try:
        yield interrupt
    finally:
        signal.signal(signal.SIGINT, previous)


def load_routing_kernels() -> float:
    """Returns the seconds spent on a first compile, which no budget is charged for."""
    from engine.routing.warm_up import is_compiled, warm_up

    return _load(warm_up, is_compiled())


def load_transport_kernels() -> float:
    from engine.transport.warm_up import is_compiled, warm_up

    return _load(warm_up, is_compiled())


def _load(warm_up: Callable[[], None], is_compiled: bool) -> float:
    if not is_compiled:
        note("Compiling the search for this machine. This happens once, and takes under a minute.")
    started = time.perf_counter()
    warm_up()
    return 0.0 if is_compiled else time.perf_counter() - started
