#!/usr/bin/env python3
"""Disguises a C or C++ file in place, as a copier might: disguise.py FILE rename|reorder|reformat|recomment|pad..."""
import random
import re
import sys

TOKEN = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#[ \t]*include.*|\w+|\s+|.""")
KEYWORDS = """auto bool break case char class const continue default define delete do double else enum false for goto if
    int long namespace new NULL nullptr private public return size_t sizeof static std struct switch this true typedef
    unsigned using void while""".split()
PADDING = ["int spare{n} = {n}; spare{n}++;", "if (0) {{ log_step(trace, {n}); }}", "steps = steps * {n} + tally;"]
choose = random.Random(1).choice


def is_comment(token):
    return token.startswith(("//", "/*"))


def rename(tokens):
    return [f"my_{t[::-1]}" if re.fullmatch(r"[A-Za-z_]\w*", t) and t not in KEYWORDS else t for t in tokens]


def recomment(tokens):
    return [f"/* step {n} of my own design */" if is_comment(t) else t for n, t in enumerate(tokens)]


def reformat(tokens):
    lines = TOKEN.findall(re.sub(r"\s*\n\s*\{", " {", "".join(t for t in tokens if not is_comment(t))))
    return [{",": ",\n", "NULL": "0", "{": "\n{\n"}.get(t, re.sub(r"^(\n?)\s+", r"\1 ", t)) for t in lines]


def with_functions(tokens):
    """Yields each token, and how many braces deep it lies in a function."""
    depth, last = 0, ""
    for token in tokens:
        depth += token == "{" and (depth > 0 or last in (")", "const"))
        yield token, depth
        depth -= token == "}" and depth > 0
        last = last if token.isspace() or is_comment(token) else token


def reorder(tokens):
    parts = [[]]
    for token, depth in with_functions(tokens):
        parts[-1].append(token)
        if token == "}" and depth == 1:
            parts.append([])
    return [token for part in parts[:1] + parts[-2:0:-1] + parts[-1:] for token in part]


def pad(tokens):
    """Puts code that does nothing after every statement."""
    padded, parentheses = [], 0
    for n, (token, depth) in enumerate(with_functions(tokens)):
        parentheses += (token == "(") - (token == ")")
        padded.append(token)
        if token == ";" and depth > 0 and parentheses == 0:
            padded.append("\n    " + choose(PADDING).format(n=n))
    return padded


with open(sys.argv[1], errors="replace") as file:
    text = file.read()
for name in sys.argv[2:]:
    text = "".join({f.__name__: f for f in (rename, recomment, reformat, reorder, pad)}[name](TOKEN.findall(text)))
with open(sys.argv[1], "w") as file:
    file.write(text)
