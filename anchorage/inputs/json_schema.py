"""A JSON Schema that takes every spelling that the reader takes, whichever key it is in."""

import re
from collections.abc import Sequence
from typing import Any

from pydantic import AliasChoices
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

_NULL = {"type": "null"}


def listed(value: Any) -> Any:
    """A lone word stands for a list of one."""
    return [value] if isinstance(value, str) else value


def choice_schema(choices: Sequence[str]) -> JsonSchemaValue:
    """The enum is for an editor's completion; the pattern lets the other spellings through."""

    def spellings(letter: str) -> str:
        if letter in "-_ ":
            return "[-_ ]"
        return f"[{letter.lower()}{letter.upper()}]" if letter.isalpha() else re.escape(letter)

    words = "|".join("".join(map(spellings, choice)) for choice in choices)
    return {
        "anyOf": [{"enum": list(choices)}, {"type": "string", "pattern": rf"^\s*({words})\s*$"}]
    }


class LenientSchema(GenerateJsonSchema):
    def function_before_schema(
        self, schema: core_schema.BeforeValidatorFunctionSchema
    ) -> JsonSchemaValue:
        found = super().function_before_schema(schema)
        if schema["function"]["function"] is listed:
            return {"anyOf": [found, found["items"]]}
        return found

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        found, model = super().model_schema(schema), schema["cls"]
        keys = found["properties"]
        for name, field in model.model_fields.items():
            if model.may_be_empty(name):
                keys[field.alias or name] = _or_null(keys[field.alias or name])
            if isinstance(field.validation_alias, AliasChoices):
                names = [each for each in field.validation_alias.choices if isinstance(each, str)]
                first = next(each for each in names if each in keys)
                keys.update(dict.fromkeys(names, keys[first]))
                if first in found.get("required", ()):
                    found["required"].remove(first)
                    either = {"anyOf": [{"required": [each]} for each in names]}
                    found.setdefault("allOf", []).append(either)
        return found


def _or_null(schema: JsonSchemaValue) -> JsonSchemaValue:
    notes = {key: schema.pop(key) for key in ("title", "description", "default") if key in schema}
    forms = schema["anyOf"] if list(schema) == ["anyOf"] else [schema]
    return notes | {"anyOf": forms if _NULL in forms else [*forms, _NULL]}
