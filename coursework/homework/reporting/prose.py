"""Turn Markdown, with its mathematics, into HTML that needs no script and no network."""

import html
from typing import Any
from xml.etree.ElementTree import tostring

import mistune
from latex2mathml.converter import convert_to_element


def _mathml(latex: str, display: str) -> str:
    try:
        tree = convert_to_element(latex, display=display)
    except Exception:  # it raises many kinds; show what was typed
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        # Its symbols come as entities. Written out by ElementTree, no text can be markup.
        element.text = element.text and html.unescape(element.text)
        for name in ("href", "style"):
            element.attrib.pop(name, None)
    return tostring(tree, encoding="unicode")


class _Renderer(mistune.HTMLRenderer):
    def inline_math(self, text: str) -> str:
        return _mathml(text, "inline")

    def block_math(self, text: str) -> str:
        return _mathml(text, "block")

    def image(self, text: str, url: str, title: Any = None) -> str:
        """Name a picture. Those that were pasted in are shown after the text."""
        return f"[picture: {text}]"


to_html = mistune.create_markdown(
    renderer=_Renderer(escape=True), hard_wrap=True, plugins=["table", "math"]
)
