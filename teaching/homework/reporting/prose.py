"""Turn Markdown, with its mathematics, into HTML that needs no script and no network.

As in JupyterLab, the mathematics is lifted out before the Markdown is read, and put back
afterwards. No text that a student typed is ever written into a tag, and of their own tags
only a bare <sub>, <sup> or <br> has any effect.
"""

import html
import re
from typing import Any
from xml.etree.ElementTree import tostring

import mistune
from latex2mathml.converter import convert_to_element

_IN_PARAGRAPH = r"(?:\\text\{[^{}]*\}|\\.|(?!\n[ \t]*\n)[^\\$])"
_LIFTED = re.compile(
    rf"""(?P<code> ^[ ]*(?P<fence>```+|~~~+) .*? ^[ ]*(?P=fence)
        | (?P<ticks>`+) [^`\n]+ (?P=ticks) | \\[$*] )
    | \$\$ (?P<block> .+? ) \$\$
    | (?P<environment> \\begin\{{(?P<name>\w+\*?)\}} .*? \\end\{{(?P=name)\}} )
    | \\\\\[ (?P<bracketed> .+? ) \\\\\]
    | \\\\?\( (?P<parenthesised> .+? ) \\\\?\)
    | \$ (?P<inline> {_IN_PARAGRAPH}++ ) \$
    | (?P<tag> <br[ ]?/?> | <(?P<script>su[bp])> (?P<small>[^<>$]*) </(?P=script)> )
    | (?P<entity> &\#?\w+; )
    | (?P<times> (?<=[\w)\]]) \*\*? (?=[\w(\[]|[-.]\w) )""",
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_PLACE = re.compile("\ue000(\\d+)\ue001")
_MACRO = re.compile(
    r"\\(?:re)?newcommand\s*\{?\\\w+\}?(?:\[\d\])?\{(?:[^{}]|\{[^{}]*\})*\}"
)
_ALIGNED = r"(align|aligned|alignat|alignedat|flalign|eqnarray|gather|gathered|multline)\*?"
# What MathJax knows and the converter does not, in terms of what it does
_REWRITTEN = {
    rf"\\(begin|end)\{{{_ALIGNED}\}}(\{{\d\}})?": r"\\\1{align*}",
    r"\\(begin|end)\{equation\*?\}|\\label\{.*?\}|\\no(number|tag)\b": "",
    r"\\tag\*?\{(.*?)\}": r"\\qquad\\text{(\1)}",
    r"\\not\s*=": r"\\ne ",
    r"\\text\{([^{}$]*)\$([^{}$]*)\$": r"\\text{\1}\2\\text{",
}


def _mathml(latex: str, display: str, macros: str) -> str:
    known = _MACRO.sub("", latex)
    if not known.strip():
        return ""
    for pattern, replacement in _REWRITTEN.items():
        known = re.sub(pattern, replacement, known)
    if "\\\\" in known and "\\begin" not in known:
        known = rf"\begin{{align*}}{known}\end{{align*}}"
    try:
        tree = convert_to_element(macros + known, display=display)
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
    macros = "".join(_MACRO.findall(text))

    def lift(match: re.Match[str]) -> str:
        if match["code"]:
            return "$" if match[0] == "\\$" else match[0]
        block = match["block"] or match["environment"] or match["bracketed"]
        if latex := block or match["inline"] or match["parenthesised"]:
            lifted.append(_mathml(latex, "block" if block else "inline", macros))
        elif size := match["script"]:
            lifted.append(f"<{size}>{html.escape(html.unescape(match['small']))}</{size}>")
        else:
            lifted.append("<br>" if match["tag"] else html.escape(html.unescape(match[0])))
        return f"\ue000{len(lifted) - 1}\ue001"

    def restore(match: re.Match[str]) -> str:
        return "".join(lifted[int(match[1]) :][:1])

    return _PLACE.sub(restore, str(_markdown(_LIFTED.sub(lift, _PLACE.sub("", text)))))
