"""Reads texts that each end with a zero byte, and prints the line of the first error of each, or 0 for none."""

import ast
import sys
import warnings

warnings.simplefilter("ignore")
for text in sys.stdin.buffer.read().split(b"\0")[:-1]:
    try:
        ast.parse(text.decode())
        print(0)
    except SyntaxError as error:
        print(error.lineno or 0)
