import re
import string
import tomllib
from pathlib import Path

import pytest

from ishigaki.engine.messages import CATALOGUE, Message, Words

ROOT = Path(__file__).resolve().parents[1]
CODE = re.compile(r"""\b(?:Message|IshigakiError|say|tr)\(\s*["']([a-z_]+\.[a-z0-9_.]+)["']""")


def entries(prefix, table):
    if any(isinstance(value, str) for value in table.values()):
        yield prefix, table
    else:
        for key, value in table.items():
            yield from entries(f"{prefix}.{key}", value)


ENTRIES = {
    code: texts
    for path in sorted(CATALOGUE.glob("*.toml"))
    for code, texts in entries(path.stem, tomllib.loads(path.read_text("utf-8")))
}


def placeholders(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


@pytest.mark.parametrize("topic", sorted(path.stem for path in CATALOGUE.glob("*.toml")))
def test_every_message_has_both_languages_with_the_same_values(topic):
    for code, texts in ENTRIES.items():
        if code.startswith(f"{topic}."):
            assert set(texts) == {"ja", "en"}, code
            assert placeholders(texts["ja"]) == placeholders(texts["en"]), code


def test_every_code_in_the_source_is_in_the_catalogue():
    sources = [path for folder in ("engine", "plugin") for path in (ROOT / folder).rglob("*.py")]
    used = {code for path in sources for code in CODE.findall(path.read_text("utf-8"))}
    assert used
    assert used - set(ENTRIES) == set()


def test_a_message_stored_as_data_can_be_said_again_in_the_other_language():
    message = Message("value.missing", field=Words("高さ", "Height"))
    assert Message.from_data(message.to_data()).text("ja") == "高さが空欄です。"


def test_braces_in_a_users_text_stay_text():
    assert "{path}" in Message("file.missing", path="{path}").text("en")
