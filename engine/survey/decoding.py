"""The text of a file whose numbers matter, and whose encoding is unstated or stated wrongly."""


def decoded(content: bytes) -> str:
    """UTF-16 by its mark, else UTF-8, else CP932. A byte that fits none spoils only its letter."""
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp932", "replace")
