"""Turn Markdown, with its mathematics, into HTML that needs no script and no network.

As in JupyterLab, the mathematics is lifted out before the Markdown is read, and put back
afterwards. No text that a student typed is ever written into a tag.
"""

import html
import re
from typing import Any
from xml.etree.ElementTree import tostring

import mistune
from latex2mathml.converter import convert_to_element

_IN_PARAGRAPH = r"(?:\\.|(?!\n[ \t]*\n)[^\\$])"
_LIFTED = re.compile(
    rf"""(?P<code> ^[ ]*(?P<fence>```+|~~~+) .*? ^[ ]*(?P=fence)
        | (?P<ticks>`+) [^`\n]+ (?P=ticks) | \\[$*] )
    | \$\$ (?P<block> .+? ) \$\$
    | (?P<environment> \\begin\{{(?P<name>\w+\*?)\}} .*? \\end\{{(?P=name)\}} )
    | \\\\\[ (?P<bracketed> .+? ) \\\\\]
    | \\\\?\( (?P<parenthesised> .+? ) \\\\?\)
    | \$ (?P<inline> {_IN_PARAGRAPH}+ ) \$
    | (?P<times> (?<=[\w)\]]) \*\*? (?=[\w(\[]|[-.]\w) )""",
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_PLACE = re.compile("\ue000(\\d+)\ue001")
# The converter lays out only one kind of aligned equations, so the others are made that.
_ALIGNED = r"(align|aligned|alignat|alignedat|flalign|eqnarray|gather|gathered|multline)\*?"


def _mathml(latex: str, display: str) -> str:
    known = re.sub(rf"\\(begin|end)\{{{_ALIGNED}\}}(\{{\d\}})?", r"\\\1{align*}", latex)
    known = re.sub(
        r"\\(begin|end)\{equation\*?\}|\\label\{.*?\}|\\no(number|tag)\b", "", known
    )
    if "\\\\" in known and "\\begin" not in known:
        known = rf"\begin{{align*}}{known}\end{{align*}}"
    try:
        tree = convert_to_element(known, display=display)
    except Exception:  # it raises many kinds; show what was typed
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        # Its symbols come as entities. Written out by ElementTree, no text can be markup.
        element.text = element.text and html.unescape(element.text)
        for name in ("href", "style", "id", "class"):
            element.attrib.pop(name, None)
    return tostring(tree, encoding="unicode")


class _Renderer(mistune.HTMLRenderer):
    def link(self, text: str, url: str, title: Any = None) -> str:
        address = html.escape(url)
        return text if text == address else f"{text} ({address})"

    def image(self, text: str, url: str, title: Any = None) -> str:
        """Name a picture. Those that were pasted in are shown after the text."""
        pasted = url.startswith(("attachment:", "data:"))
        return f"[picture: {text if pasted else self.link(text, url)}]"

    def block_code(self, code: str, info: str | None = None) -> str:
        return super().block_code(code)


_markdown = mistune.create_markdown(
    renderer=_Renderer(escape=True), hard_wrap=True, plugins=["table", "strikethrough"]
)


def to_html(text: str) -> str:
    """Render a cell. A star between two terms is kept, as a sign of multiplication.

    Examples
    --------
    >>> to_html("*so* y = Y*R1/R0, h = R1*Nh").strip()
    '<p><em>so</em> y = Y*R1/R0, h = R1*Nh</p>'
    """
    lifted: list[str] = []

    def lift(match: re.Match[str]) -> str:
        if match["code"]:
            return "$" if match[0] == "\\$" else match[0]
        block = match["block"] or match["environment"] or match["bracketed"]
        latex = block or match["inline"] or match["parenthesised"]
        lifted.append(match["times"] or _mathml(latex, "block" if block else "inline"))
        return f"\ue000{len(lifted) - 1}\ue001"

    def restore(match: re.Match[str]) -> str:
        return "".join(lifted[int(match[1]) :][:1])

    return _PLACE.sub(restore, str(_markdown(_LIFTED.sub(lift, _PLACE.sub("", text)))))
