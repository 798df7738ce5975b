import multiprocessing
import signal
import subprocess
import sys
import time
from fractions import Fraction as F
from pathlib import Path

import pytest

import lindisc

ENDLESS = """
import lindisc
lindisc.compute(lindisc.generate("random", 30).matrix, threads=1, progress=lambda state: print(flush=True))
"""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except FileNotFoundError:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="Looks in /proc.")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_no_child_is_left_behind(how):
    with subprocess.Popen([sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as python:
        python.stdout.readline()
        [child] = subprocess.check_output(["pgrep", "-P", str(python.pid)], text=True).split()
        python.send_signal(how)
        errors = python.communicate()[1]
    if how == signal.SIGINT:
        assert b"KeyboardInterrupt" in errors and not is_running(child)
    for _ in range(600):
        if is_running(child):
            time.sleep(0.1)
    assert not is_running(child)


def test_progress_brackets_the_value_and_its_error_ends_the_run():
    seen = []

    def stop(progress):
        seen.append(progress)
        raise LookupError

    with pytest.raises(LookupError):
        lindisc.compute(lindisc.generate("random", 30).matrix, threads=1, progress=stop)
    assert 0 < seen[0].lower < seen[0].upper


def value_of(size):
    return lindisc.compute([[2 * size, size], [size, 0]]).value


@pytest.mark.skipif(sys.platform == "win32", reason="Has no fork.")
def test_it_works_after_a_fork():
    assert value_of(1) == F(2, 3)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(value_of, [3, 6, 9]) == [2, 4, 6]
