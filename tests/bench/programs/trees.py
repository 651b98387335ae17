#!/usr/bin/python3.11
"""CPython as a peer in `src/trees.rs`, which describes the protocol."""

import ast
import gc
import pathlib
import sys
import time
import warnings

warnings.simplefilter("ignore")
# The trees have no cycles, and the collector would only slow their building down.
gc.disable()

paths = pathlib.Path(sys.argv[1]).read_text().splitlines()
texts = [pathlib.Path(path).read_bytes().decode("utf-8-sig") for path in paths]
for _ in sys.stdin:
    start = time.perf_counter()
    valid = 0
    for text in texts:
        try:
            ast.parse(text)
            valid += 1
        except SyntaxError:
            pass
    print(valid, time.perf_counter() - start, flush=True)
