"""Runs the command as a child process. Nothing is kept between calls, so they work from any thread and after a fork."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ._messages import SCRATCH_PREFIX, InfeasibleError, Labels, Reporter, Wording, explain, report, translate, warn
from ._numbers import is_number, to_text

if sys.platform == "linux":
    import fcntl

FilePath = str | os.PathLike[str]

# The most that Linux grants by default. With its usual 64 KiB, the two sides spend much of their time taking turns.
_PIPE_BYTES = 1 << 20

_LISTS = ("balance", "categories", "strata", "spread", "of", "sbatch", "by", "clusters")
_ANSWERS = ("totals", "header", "labels")
_SWITCHES = (
    "balance_missing", "exact_weights", "keep_whole", "mean", "nearest_total", "nonresponse", "stats", "tight",
    "transpose", "unbiased", "with_probabilities", "with_values", "within_strata",
)

_REFUTED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130

# Seconds for the command to end by itself once it is told to. It saves its checkpoint, and cancels any jobs on Slurm.
_GRACE, _GRACE_ON_SLURM = 5, 45


@dataclass(frozen=True)
class Data:
    """One input of the command: a file, or else bytes, with the options that say how to read them."""

    path: FilePath | None = None
    chunks: Iterable[bytes | memoryview] = ()
    reading: Sequence[str] = ()
    labels: Labels = Labels()
    wording: Wording = translate

    @property
    def argument(self) -> str:
        return "-" if self.path is None else os.path.abspath(self.path)

    @contextlib.contextmanager
    def as_file(self, name: str) -> Iterator[str]:
        """A file of this name for a second input, since there is only one pipe."""
        if self.path is not None:
            yield self.argument
            return
        with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX) as folder:
            path = os.path.join(folder, name)
            with open(path, "wb") as file:
                file.writelines(self.chunks)
            yield path


def command_path() -> str:
    """The bundled command, unless the variable LINDISC names another."""
    bundled = Path(__file__).parent / "_command" / ("lindisc.exe" if os.name == "nt" else "lindisc")
    return os.environ.get("LINDISC") or str(bundled)


def as_list(value: Any) -> list[Any]:
    """One item, or any collection of them, as a list."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else [value]


def flags(options: Mapping[str, Any], *own: str) -> list[str]:
    """Keywords as options. Those that the function handles itself are left out, as is None."""
    words = []
    for name, value in options.items():
        if name in (*own, "progress") or value is None:
            continue
        option = "--" + name.replace("_", "-")
        if name in _SWITCHES:
            words += [option] if value else []
        elif name in _ANSWERS and not isinstance(value, str):
            words.append(f"{option}={'yes' if value else 'no'}")
        elif name not in _LISTS and (isinstance(value, bool) or len(as_list(value)) > 1):
            raise TypeError(f"{name} takes one number or name, not a {type(value).__name__}")
        else:
            words += [f"{option}={_word(name, item)}" for item in as_list(value)]
    return words


def _word(name: str, value: Any) -> str:
    if name not in _LISTS and isinstance(value, float) and value.is_integer() and abs(value) < 2 ** 53:
        return str(int(value))
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    return to_text(value) if is_number(value) else str(value)


def run(
    words: Sequence[str], data: Data = Data(), progress: Reporter = False, parse_float: Callable[[str], Any] = float
) -> list[dict[str, Any]]:
    """The JSON objects that the command prints."""
    arguments = [command_path(), *words, *data.reading, "--json", "--events"]
    child = subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert child.stdin and child.stdout and child.stderr
    with child, ThreadPoolExecutor(2) as threads:
        try:
            feeding = threads.submit(_feed, data.chunks, child.stdin, child.kill)
            output = threads.submit(child.stdout.read)
            events = _follow(child.stderr, progress)
            child.wait()
        except BaseException:
            _stop(child, _GRACE_ON_SLURM if any(word.startswith("--slurm=") for word in words) else _GRACE)
            raise
    feeding.result()
    _conclude(child.returncode, events, data.labels, data.wording)
    return [json.loads(line, parse_float=parse_float) for line in output.result().split(b"\n") if line]


def _feed(chunks: Iterable[bytes | memoryview], pipe: IO[bytes], kill: Callable[[], None]) -> None:
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    # A command that has refused its options reads no further, and says why.
    with contextlib.suppress(BrokenPipeError), pipe:
        try:
            pipe.writelines(chunks)
        except BrokenPipeError:
            raise
        except BaseException:
            # The input must not seem to have ended here.
            kill()

            # Closing flushes to a dead child, and that failure must not replace this one.
            with contextlib.suppress(BrokenPipeError):
                pipe.close()
            raise


def _follow(errors: IO[bytes], progress: Reporter) -> list[dict[str, Any]]:
    """Reports progress as it comes, and returns the other events. A line that is no event is the system's own."""
    events = []
    has_shown = False
    for line in errors:
        text = line.decode(errors="replace").strip()
        event = json.loads(text) if text.startswith('{"event":') else {"event": "other", "message": text}
        if event["event"] not in ("progress", "alive"):
            events.append(event)
        elif event["event"] == "progress" and progress:
            report(event, progress)
            has_shown = progress is True
    if has_shown:
        print(file=sys.stderr)
    return events


def _stop(child: "subprocess.Popen[bytes]", grace: float) -> None:
    """After Ctrl-C at a terminal the child has had a signal already, and a second would end it before it has saved."""
    try:
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(0.25)
        child.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(grace)
    finally:
        child.kill()
        child.wait()


def _conclude(code: int, events: list[dict[str, Any]], labels: Labels, wording: Wording) -> None:
    """Raises the command's error, or passes on its notes. A rejected proof and a batch's bad line are in the answer."""
    error = next((event for event in events if event["event"] == "error"), None)
    if code == _INTERRUPTED:
        raise KeyboardInterrupt
    if error is not None and code in (_REFUTED, _BAD_INPUT):
        raise (InfeasibleError if code == _REFUTED else ValueError)(explain(error, labels, wording))
    if code not in (0, _REFUTED, _BAD_INPUT):
        raise RuntimeError(f"lindisc ended with code {code}: {' '.join(event['message'] for event in events)}")
    for event in events:
        if event["event"] == "note" and code == 0:
            warn(event["message"], wording)
