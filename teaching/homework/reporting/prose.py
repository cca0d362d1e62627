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

# One piece of $...$: a \text{...}, an escape, or any character short of a blank line
_IN_PARAGRAPH = r"(?:\\text\{[^{}]*\}|\\.|(?!\n[ \t]*\n)[^\\$])"
# What Markdown must not read. The alternatives, in order:
#   code            a fenced block, `code`, \$ or \*; matched only so that it is left alone
#   block, environment, bracketed     displayed: $$...$$, \begin...\end, \\[...\\]
#   parenthesised, inline             within a line: \(...\), $...$
#   tag             <br>, <sub>...</sub> or <sup>...</sup>
#   entity          such as &alpha;
#   times           the * or ** between two terms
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
# A lifted piece leaves its number behind, between two of Unicode's private characters.
_PLACE = re.compile("\ue000(\\d+)\ue001")
# \newcommand{\name}[1]{...}, which holds for all the mathematics in a cell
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
    """Typeset one formula. `display` is "block" or "inline", and `macros` are the cell's."""
    formula = _MACRO.sub("", latex)
    if not formula.strip():
        return ""
    for pattern, replacement in _REWRITTEN.items():
        formula = re.sub(pattern, replacement, formula)
    if "\\\\" in formula and "\\begin" not in formula:  # several lines need an environment
        formula = rf"\begin{{align*}}{formula}\end{{align*}}"
    try:
        tree = convert_to_element(macros + formula, display=display)
    except Exception:  # it raises many kinds; show what was typed
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        # Its symbols come as entities. Written out by ElementTree, no text can be markup.
        element.text = element.text and html.unescape(element.text)
        for name in ("href", "style", "id", "class"):
            element.attrib.pop(name, None)
    return tostring(tree, encoding="unicode")


def _lifted_html(match: re.Match[str], macros: str) -> str:
    """The HTML for a match of `_LIFTED`, other than code."""
    displayed = match["block"] or match["environment"] or match["bracketed"]
    if displayed:
        return _mathml(displayed, "block", macros)
    inline = match["inline"] or match["parenthesised"]
    if inline:
        return _mathml(inline, "inline", macros)
    if match["script"]:
        tag = match["script"]
        return f"<{tag}>{html.escape(html.unescape(match['small']))}</{tag}>"
    if match["tag"]:
        return "<br>"
    return html.escape(html.unescape(match[0]))


class _Renderer(mistune.HTMLRenderer):
    """Writes no address, and no name of a code block's language, into a tag."""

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
        lifted.append(_lifted_html(match, macros))
        return f"\ue000{len(lifted) - 1}\ue001"

    def restore(match: re.Match[str]) -> str:
        number = int(match[1])
        return lifted[number] if number < len(lifted) else ""

    text = _PLACE.sub("", text)  # in case the student's own text looks like a place
    page = str(_markdown(_LIFTED.sub(lift, text)))
    return _PLACE.sub(restore, page)
