"""The HP-GL and HP-GL/2 languages, with no files or ports: lexer, interpreter and writer.

Programs reach them through `plotroom.read` and `plotroom.write`.
"""

__all__: list[str] = []
