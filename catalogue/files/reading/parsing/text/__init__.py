"""The lists in plain text, tables, documents and source code. Start at `lines.py`.

One scanner serves all languages. A lexer for each, as Pygments has, would need the file's language,
which the content rarely tells, and would leave all of this for the texts that are no source code.
"""
