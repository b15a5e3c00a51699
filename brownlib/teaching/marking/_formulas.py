"""A student's text as HTML: its formulas become MathML, and all else stays text.

No script is needed to show them. Only known elements and attributes of the MathML are kept, so a
formula can neither link, nor style the page, nor hide markup.
"""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_LONGEST = 2000
_FORMULA = re.compile(
    r"(?P<code>`[^`\n]*`|\\\$)"
    rf"|\$\$(?P<displayed>[^$]{{1,{_LONGEST}}})\$\$"
    rf"|\\\[(?P<bracketed>.{{1,{_LONGEST}}}?)\\\]"
    rf"|\\\((?P<inline>.{{1,{_LONGEST}}}?)\\\)"
    rf"|(?P<rows>\\begin\{{(?P<name>align|aligned|equation)\*?\}}.{{1,{_LONGEST}}}?\\end\{{(?P=name)\*?\}})"
    # As in "from $5 to $6", a price is followed by a space, or its dollar sign by a digit.
    rf"|\$(?P<dollars>[^$\n]{{1,{_LONGEST}}})\$(?!\d)",
    re.S,
)
_ELEMENTS = {
    *("math", "mi", "mn", "mo", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot"),
    *("msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {"display", "accent", "stretchy", "fence", "form", "mathvariant", "columnalign"}


def with_formulas(text: str) -> Markup:
    parts, done = [], 0
    for match in _FORMULA.finditer(text):
        parts += [escape(text[done : match.start()]), _rendered(match) or escape(match[0])]
        done = match.end()
    return Markup("").join([*parts, escape(text[done:])])


def _rendered(match: re.Match[str]) -> Markup | None:
    """None for what is no formula, or cannot be converted. That is shown as it was typed."""
    inline = match["inline"] or match["dollars"]
    tex = inline or match["displayed"] or match["bracketed"] or match["rows"]
    # A macro can grow without end.
    if not tex or re.search(r"\\(def|newcommand|newenvironment|renewcommand)", tex):
        return None
    if len(re.findall(r"(?<!\\)\{", tex)) != len(re.findall(r"(?<!\\)\}", tex)):
        return None
    tex = re.sub(r"\\(begin|end)\{align(ed)?\*?\}", r"\\\1{align*}", tex)
    tex = re.sub(r"\\(begin|end)\{equation\*?\}", "", tex)
    try:
        return _serialised(convert_to_element(tex, display="inline" if inline else "block"))
    except Exception:
        # The converter has no common class for its errors, and also raises Python's own.
        return None


def _serialised(element: Element) -> Markup:
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    kept = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES}
    if tag == "mspace":
        kept = {"width": "0.3em"}
    attributes = Markup("").join(Markup(' {}="{}"').format(*each) for each in kept.items())
    content = escape(html.unescape(element.text or "")) + Markup("").join(map(_serialised, element))
    return Markup("<{0}{1}>{2}</{0}>").format(tag, attributes, content)
