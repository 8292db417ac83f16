"""The values that Hydra's grammar gets wrong or cannot spell, written again in a form that it reads rightly.

Hydra sorts and casts a range by its bounds, steps through one in binary fractions, shuffles anew each time that it
is asked, and takes only ASCII outside quotes.
"""

import json
import math
import random
import re
from fractions import Fraction
from typing import Any

import regex
import yaml
from hydra.core.override_parser.overrides_parser import OverridesParser, create_functions
from hydra.core.override_parser.types import ChoiceSweep, Override, Quote, QuotedString, RangeSweep, Sweep
from hydra.errors import HydraException

from ..exceptions import InputError

_CALL = re.compile(r"\s*(?:range|sort|shuffle|choice|tag|int|float|str|bool)\s*\(")
_BEYOND_ASCII = regex.compile(r"[\p{L}\p{M}\p{N}--\p{ASCII}]", regex.V1)
_ESCAPED = re.compile(r"_u([0-9a-f]{6})_")
_NEEDS_NO_QUOTES = re.compile(r"(?!(?i:true|false|null|inf|nan)\Z)[A-Za-z][A-Za-z0-9_-]*")
_LONGEST_RANGE = 100_000


def rewritten(key: str, value: str) -> str:
    """Return `key=value` in a form that Hydra reads as it was meant. Most are returned as they are."""
    line, is_call = f"{key}={value}", bool(_CALL.match(value))
    if not is_call and (value.isascii() or _as_hydra_reads(line)):
        return line
    escaped = _BEYOND_ASCII.sub(lambda letter: f"_u{ord(letter[0]):06x}_", value)
    try:
        meant = _exact_parser().parse_override(f"{key}={escaped}").value()
    except HydraException as error:
        if is_call:
            raise InputError(f"cannot read the override '{line}': {str(error).splitlines()[0]}") from error
        return line
    if not isinstance(meant, Sweep):
        return f"{key}={_written(meant)}"
    if not isinstance(meant, ChoiceSweep):
        return line
    if not meant.list:
        raise InputError(f"this sweep has no cells: {line} is empty")
    choices = list(dict.fromkeys(map(_written, meant.list)))
    # A range that is right stays one, as a sweeper that optimises makes use of its order.
    return line if _range_of(line) == choices else f"{key}={','.join(choices)}"


def _as_hydra_reads(line: str) -> Override | None:
    try:
        return OverridesParser.create().parse_override(line)
    except HydraException:
        return None


def _range_of(line: str) -> list[str] | None:
    """The values that Hydra would run, if it takes the line for a range in a fixed order."""
    override = _as_hydra_reads(line)
    sweep = override.value() if override else None
    if not isinstance(sweep, RangeSweep) or sweep.shuffle or not sweep.step:
        return None
    return [str(number) for number in sweep.range()]


def _exact_parser() -> OverridesParser:
    """Its `range` and `shuffle` give their values at once, so the other functions work on the values."""
    functions = create_functions()
    hydras_shuffle = functions.functions["shuffle"]

    def shuffle(*arguments: Any, **named: Any) -> Any:
        [first, *others] = [*arguments, *named.values()]
        shuffled = first if isinstance(first, list) and not others else hydras_shuffle(*arguments, **named)
        # The order is seeded, so that the same command finds its finished cells again.
        random.Random(0).shuffle(shuffled if isinstance(shuffled, list) else shuffled.list)
        return shuffled

    functions.functions |= {"range": _decimal_range, "shuffle": shuffle}
    return OverridesParser(functions)


def _decimal_range(start: float, stop: float | None = None, step: float = 1) -> ChoiceSweep:
    if stop is None:
        start, stop = 0, start
    if not step:
        raise ValueError("the step must not be 0")
    kind = int if all(isinstance(number, int) for number in (start, stop, step)) else float
    first, last, stride = (Fraction(str(number)) for number in (start, stop, step))
    count = math.ceil((last - first) / stride)
    if count > _LONGEST_RANGE:
        raise ValueError(f"it has more than {_LONGEST_RANGE:,} values")
    return ChoiceSweep(list=[kind(first + stride * steps) for steps in range(count)])


def _written(value: Any) -> str:
    """One value in Hydra's grammar."""
    if isinstance(value, QuotedString | str):
        text = _unescaped(value if isinstance(value, str) else value.text)
        return text if _NEEDS_NO_QUOTES.fullmatch(text) else _in_quotes(text)
    if isinstance(value, list):
        return f"[{','.join(map(_written, value))}]"
    if not isinstance(value, dict):
        return "null" if value is None else str(value)
    if any(_ESCAPED.search(str(key)) for key in value):
        return _read_by_omegaconf(value)
    return "{" + ",".join(f"{key}:{_written(item)}" for key, item in value.items()) + "}"


def _read_by_omegaconf(mapping: dict[Any, Any]) -> str:
    """The grammar has no quoted keys, so the mapping goes as YAML inside an interpolation."""
    plain = json.loads(_unescaped(json.dumps(mapping, default=lambda string: string.text)))
    text = yaml.safe_dump(plain, default_flow_style=True, allow_unicode=True, sort_keys=False, width=math.inf).strip()
    if re.search(r"""['"\\]""", text):
        raise InputError(f"{text}: an override cannot have both keys beyond ASCII and quotes; put it in a config file")
    return f'''"${{oc.create:'{text}'}}"'''


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)


def _in_quotes(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
