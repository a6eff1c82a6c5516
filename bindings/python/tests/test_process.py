import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these fork, and send signals")


def run(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=True).stdout


def test_a_fork_works_before_first_use_and_is_refused_after():
    assert run("""
import multiprocessing, sfccheck
def work(_):
    try:
        return int(sfccheck.Curve("morton").encode([3, 5], 3))
    except sfccheck.ForkError as error:
        return "spawn" in str(error)
for _ in range(2):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.map(work, [0]))
    sfccheck.Curve("morton")
""").split() == ["[39]", "[True]"]


def test_ctrl_c_ends_a_long_call_and_leaves_the_library_usable():
    # The box has about 2**31 ranges, and the call would take minutes.
    assert run("""
import os, signal, threading, sfccheck
signal.signal(signal.SIGINT, signal.default_int_handler)
curve = sfccheck.Curve("morton")
threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    curve.ranges((0, 0), (0, 2**32 - 1), 32)
except KeyboardInterrupt:
    print(curve.encode([3, 5], 3))
""").split() == ["39"]
