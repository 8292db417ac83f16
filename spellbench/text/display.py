"""Users' text on a terminal."""


def printable(text: str) -> str:
    """Control characters could move a terminal's cursor, so they are shown as escapes."""
    return "".join(
        char if char.isprintable() or char.isspace() else ascii(char)[1:-1] for char in " ".join(text.split())
    )


def display_width(text: str) -> int:
    """In columns: a Korean syllable takes two, and a combining mark none."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(0, wcswidth(text))
