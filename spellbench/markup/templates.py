"""What site generators take out of a page before it is parsed: front matter, template tags and shortcodes."""

import re
from collections import defaultdict
from collections.abc import Iterator

ADMONITIONS = {"admonition", "alert", "attention", "callout", "caution", "danger", "details", "error", "hint"}
ADMONITIONS |= {"important", "info", "note", "notice", "seealso", "success", "tip", "todo", "warning"}
CODE_SPAN = r"(?<!`)(?P<ticks>`++)[^\n]*?(?<!`)(?P=ticks)(?!`)"
# What stands between any other pair of tags, such as highlight and endhighlight, is left alone.
_AROUND_PROSE = ADMONITIONS | {"if", "unless", "for", "case", "with", "raw", "block", "trans", "blocktrans"}
_AROUND_PROSE |= {"blocktranslate", "blockquote", "quote", "expand", "columns", "steps", "tabs", "tab"}
_CODE_SHORTCODE = re.compile("code|highlight|mermaid|math|tex$|chart|diagram|comment")
_FRONT_MATTER = re.compile(
    r"""\A\s*+(?: ---[ \t]*\r?\n .*? ^(?:---|\.\.\.)[ \t]*\r?$
                | \+\+\+[ \t]*\r?\n .*? ^\+\+\+
                | \{\s*" .*? ^\}
                | (?i:title|template|layout|slug|date|authors?|tags): (?:[^\n]*\n(?=[ \t]*\S))* [^\n]* )""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_TAG = re.compile(
    rf"""{CODE_SPAN}
    | \{{\{{(?P<shortcode>[<%]) \s* (?P<slash>/)? \s* (?P<code_name>[\w./-]*+) (?:(?!```|\{{\{{[<%]).)*? [>%]\}}\}}
    | \{{%[-+]? \s* (?P<end>end)? (?P<name>\w*+) (?:(?!```|\{{%).)*? %\}}
    | \{{\{{ [^\n]{{0,500}}? \}}\}}
    | \{{\#\s (?:(?!```|\{{\#).)*? \#\}}
    | <(?P<mark>[?%]) (?:(?!```|<(?P=mark)).)*? (?P=mark)>""",
    re.VERBOSE | re.DOTALL,
)


def template_spans(text: str) -> Iterator[tuple[int, int]]:
    """A later span may hold earlier ones."""
    front_matter = _FRONT_MATTER.match(text)
    if front_matter:
        yield front_matter.span()
    openings: defaultdict[str, list[int]] = defaultdict(list)
    for tag in _TAG.finditer(text, front_matter.end() if front_matter else 0):
        if tag["ticks"]:
            continue
        yield tag.span()
        name = (tag["name"] or tag["code_name"] or "").lower()
        if (tag["end"] or tag["slash"]) and openings[name]:
            yield openings[name].pop(), tag.end()
        elif name and not (tag["end"] or tag["slash"] or _holds_prose(name, tag["shortcode"])):
            openings[name].append(tag.start())


def _holds_prose(name: str, shortcode: str | None) -> bool:
    if shortcode == "%":  # Hugo renders what such a shortcode holds as Markdown
        return not _CODE_SHORTCODE.search(name)
    return name in _AROUND_PROSE and (name, shortcode) != ("tab", "<")  # whose themes take bare code
