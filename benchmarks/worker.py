"""Time one pickled call, and put the time, the peak memory and the pickled answer in its place.

Unpickling imports the function's module, so imports come before the clock starts.
"""

import os
import pickle
import signal
import sys
import time
from pathlib import Path

from benchmarks import memory


def main(file: Path) -> None:
    work, limit = pickle.loads(file.read_bytes())
    signal.alarm(limit)
    start = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - start
    signal.alarm(0)
    file.write_bytes(pickle.dumps((seconds, memory.peak(os.getpid()), pickle.dumps(answer))))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
