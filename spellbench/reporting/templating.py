"""The Jinja2 templates of HTML pages. Whatever a template prints is escaped, unless it is `Markup`."""

from functools import cache
from typing import TYPE_CHECKING, Any

from ..text.display import printable
from .definitions import DEFINITIONS

if TYPE_CHECKING:
    from jinja2 import Environment
    from markupsafe import Markup


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["printable"] = printable
    environment.filters["definition"] = DEFINITIONS.get
    environment.filters["thousands"] = "{:,}".format
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    return environment


def render(template: str, **values: Any) -> "Markup":
    from markupsafe import Markup

    return Markup(_environment().get_template(template).render(values))
