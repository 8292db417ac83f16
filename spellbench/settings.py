"""Settings are declared once, with their type, limits, default and meaning. Configs, errors and `list` follow."""

import inspect
import math
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from .exceptions import InputError, near_matches
from .validation import check_choice, existing_path

REQUIRED = "???"  # as Hydra writes it
_KINDS = {"integer": "a whole number", "number": "a number", "boolean": "true or false", "string": "text"}
_KINDS |= {"array": "a list in brackets", "object": "a mapping in braces", "null": "null"}


def setting(default: Any, meaning: str, expected: str | None = None) -> Any:
    """`expected` says in words which values are allowed, where the type would not say it well."""
    told: dict[str, Any] = {"json_schema_extra": {"expected": expected}} if expected else {}
    return Field(... if default == REQUIRED else default, description=meaning, **told)


def with_default(settings: type["Settings"], name: str, default: Any) -> Any:
    """For a subclass in which a setting has another default, and the same meaning."""
    return setting(default, str(settings.model_fields[name].description))


def between(least: float, most: float | None = None) -> Any:
    """The limits of a number, as in `Annotated[float, between(0, 1)]`."""
    return Field(ge=least, le=most)


def _as_text(value: object) -> object:
    """Hydra reads a name of digits as a number, and Python callers give paths."""
    return str(value) if isinstance(value, Path | int | float) and not isinstance(value, bool) else value


def _as_whole(value: object) -> object:
    return int(value) if isinstance(value, float) and math.isfinite(value) else value


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str | Path) else value


Auto = Literal["auto"]
Count = Annotated[int, between(1)]
CountOrZero = Annotated[int, between(0)]
LargeCount = Annotated[Count, BeforeValidator(_as_whole)]  # which people write as 4e6
Share = Annotated[float, between(0, 1)]
Seconds = Annotated[float, between(0.001)]
Seed = Annotated[int, between(0, 2**32 - 1)]
Text = Annotated[str, BeforeValidator(_as_text)]
OneOrMore = Annotated[list[Text], BeforeValidator(_as_list)]
File = Annotated[Text, AfterValidator(lambda path: str(existing_path(path))), Field(json_schema_extra={"file": True})]


class Settings(BaseModel):
    """A wrong value raises an `InputError` of one line."""

    model_config = ConfigDict(
        strict=True, frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True, protected_namespaces=()
    )
    group: ClassVar[str] = "model"  # what its keys open with on the command line

    def __init__(self, /, **values: Any) -> None:
        values = {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise self._complaint(error.errors()[0], values) from None

    @classmethod
    def _complaint(cls, error: Mapping[str, Any], values: Mapping[str, Any]) -> InputError:
        name = str(error["loc"][0])
        key = f"{cls.group}.{name}".lstrip(".")
        if name not in cls.model_fields:
            return InputError(f"unknown key '{key}'{near_matches(name, cls.model_fields)}")
        if name not in values:
            return InputError(f"{cls.group}: the required argument '{name}' is missing from its config")
        schema, value = cls._schema(name), values[name]
        if choices := schema.get("enum"):
            check_choice(key, str(value), choices)
        if isinstance(value, list) and (choices := schema.get("items", {}).get("enum")):
            check_choice(key, str(error["input"]), choices)
        return InputError(f"{key} must be {_allowed(schema)}, not {value!r}")

    @classmethod
    def _schema(cls, name: str) -> dict[str, Any]:
        return dict(cls.model_json_schema()["properties"][name])

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        return {name: REQUIRED if f.is_required() else f.get_default() for name, f in cls.model_fields.items()}

    @classmethod
    def explained(cls) -> dict[str, str]:
        """The meaning of each setting, and the values that it takes."""
        schemas = cls.model_json_schema()["properties"]
        return {name: f"{schema['description']} ({_allowed(schema)})" for name, schema in schemas.items()}

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """From values that may hold other settings too."""
        return cls(**{name: value for name, value in values.items() if name in cls.model_fields})

    def replaced(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def copy_files(self, folder: Path) -> dict[str, Path]:
        """For a saved model: copies what the settings name into the folder, and says where each copy is."""
        copies = {}
        for name, schema in self.model_json_schema()["properties"].items():
            if any(option.get("file") for option in schema.get("anyOf", [schema])) and getattr(self, name):
                (folder / name).mkdir(parents=True)
                copies[name] = Path(shutil.copy(getattr(self, name), folder / name))
        return copies


def _allowed(schema: Mapping[str, Any]) -> str:
    if "expected" in schema:
        return str(schema["expected"])
    if "anyOf" in schema or "enum" in schema:
        *others, last = schema.get("enum") or map(_allowed, schema["anyOf"])
        return f"{', '.join(others).replace(' or ', ', ')} or {last}" if others else str(last)
    kind = "a file" if schema.get("file") else schema.get("const") or _KINDS.get(schema.get("type", ""), "any value")
    if "maximum" in schema:
        return f"{kind} from {schema['minimum']} to {schema['maximum']}"
    return f"{kind} of at least {schema['minimum']}" if "minimum" in schema else str(kind)


class Configured:
    """The arguments of its constructor are the settings of the class with which it annotates `settings`."""

    settings: Settings

    def __init__(self, /, **values: Any) -> None:
        self.settings = self.settings_class()(**values)
        self.set_up()

    def set_up(self) -> None:
        """The rest of the constructor. Keep it cheap: the runner makes every model of a sweep once, to check it."""

    @classmethod
    def settings_class(cls) -> type[Settings]:
        declared = (inspect.get_annotations(base).get("settings") for base in cls.__mro__)
        return next(kind for kind in declared if isinstance(kind, type) and issubclass(kind, Settings))
