"""Usage: replace_body.py SOURCE FUNCTION < BLOCK

Replaces the body of one function in a Rust file by a block, braces included. FUNCTION is `name` for a
free function and `Type::name` for one in an `impl` of that type. Unless exactly one function matches,
it fails and leaves the file as it was.
"""

import re
import sys
from pathlib import Path

# Comments, strings and characters, whose braces do not count.
NOT_CODE = re.compile(r"""//[^\n]* | /\*.*?\*/ | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])'""", re.S | re.X)


def blocks(source):
    """Each pair of braces: the text that leads up to it and to those around it, and its range."""
    code = NOT_CODE.sub(lambda found: " " * len(found[0]), source)
    headers, starts, after_last = [], [], 0
    for brace in re.finditer("[{}]", code):
        if brace[0] == "{":
            # A semicolon ends the item before, unless it is that of an array type.
            headers.append(re.split(r";(?![^\[\]]*\])", code[after_last:brace.start()])[-1])
            starts.append(brace.start())
        else:
            yield list(headers), starts.pop(), brace.end()
            headers.pop()
        after_last = brace.end()


def main(path, function):
    *owners, name = function.split("::")
    patterns = [rf"\bimpl(<.*?>)?\s+{owner}\b" for owner in owners] + [rf"\bfn\s+{name}\b"]
    source = Path(path).read_text()
    found = [
        (start, end)
        for headers, start, end in blocks(source)
        if len(headers) == len(patterns) and all(map(re.search, patterns, headers))
    ]
    if len(found) != 1:
        sys.exit(f"{path}: expected one function `{function}`, but found {len(found)}")
    [(start, end)] = found
    Path(path).write_text(source[:start] + sys.stdin.read().strip() + source[end:])


main(*sys.argv[1:])
