"""Running a script in a Python process of its own."""

import os
import subprocess
import sys
import textwrap
from contextlib import contextmanager

# Only so that a hang fails a test and does not stall the suite. It allows for compiling the model.
PATIENCE = 300


@contextmanager
def started(script, folder, *arguments, **environment):
    """The running process. It is killed on leaving, if it still runs."""
    path = folder / "script.py"
    if not path.exists():
        path.write_text(textwrap.dedent(script))
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [sys.executable, path, *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment, text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(script, folder, *arguments, **environment):
    with started(script, folder, *arguments, **environment) as process:
        output, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0, errors
    return output
