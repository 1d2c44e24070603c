"""The lists in plain text, tables, documents and source code. Start at `lines.py`.

One scanner serves all programming languages. A lexer such as Pygments' would need to know the
file's language, which the content rarely shows. It would also not help with text that is not source
code.
"""
