import os
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest

COMMAND = """
import signal, sys
from mutlib.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)  # a test runner may have ignored it
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_leaves_no_kernel_and_no_output(tmp_path):
    command = [sys.executable, "-c", COMMAND, "reproduce", "guild", "--out", str(tmp_path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as process:
        while not any(tmp_path.rglob("*.png")):  # a kernel is at work
            assert process.poll() is None
            time.sleep(0.1)
        children = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        message = process.communicate(timeout=120)[1].decode()
    assert process.returncode == 130
    said = [line for line in message.splitlines() if not re.search(r"\[[\d:]+\]$", line)]
    assert said == ["mutlib: interrupted"]
    alive = psutil.wait_procs(children, timeout=5)[1]
    assert children
    assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
    assert list(tmp_path.iterdir()) == []
