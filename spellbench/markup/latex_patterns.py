"""The pieces of LaTeX's syntax, as patterns."""

import regex

# A group that closes on its line may be verbatim, so a % in it is no comment.
_PIECES = r"""(?(DEFINE)
    (?P<short_group> \{ (?:[^{}\\\n]++ | \\[^\n] | (?&short_group))*+ \} )
    (?P<long_group> \{ (?:[^{}\\%]++ | \\. | %[^\n]*+ | (?&group))*+ \} )
    (?P<group> (?>(?&short_group) | (?&long_group)) )
    (?P<options> \[ (?:[^\[\]{}\\$\n]++ | \n(?![ \t\r]*\n) | \\. | \$[^$\n]*\$ | (?&group) | (?&options))*+ \] )
    (?P<gap> [ \t\r]*+ (?:\n[ \t\r]*+)?+ (?:%[^\n]*+\n[ \t]*+)*+ )
    (?P<name> \\(?:[a-zA-Z@]++|.) )
    (?P<argument> (?&options) | (?&group) | (?&gap) (?:(?&options) | (?!\{\\)(?&group)) )
)"""


def pattern(text: str) -> regex.Pattern[str]:
    """It may call the pieces above. After a space, a group that opens with a command is no argument."""
    return regex.compile(f"(?:{text}){_PIECES}", regex.VERBOSE | regex.DOTALL)
