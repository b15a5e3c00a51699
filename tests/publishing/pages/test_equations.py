import re
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brownlib.publishing.pages import _equations


def pieces(tex):
    """The TeX of each box, without spaces or the empty group that leads it."""
    found = re.findall(r"\$\\displaystyle (.*?) \$", _equations.displayed(tex), re.DOTALL)
    return [unescape(piece).replace(" ", "").removeprefix("{}") for piece in found]


CUTS = {
    "terms": ("a = b + c - d", ["a", "=b", "+c", "-d"]),
    "two formulas": (r"a < 1, \qquad b \le 2", ["a", "<1,", "b", r"\le2"]),
    "a sign is no operator": (r"x^-z = -1 \cdot -2 (-y)", ["x^-z", r"=-1\cdot-2(-y)"]),
    "a definition": ("a := b", ["a:=b"]),
    "groups": (r"\frac{a+b}{c=d} + e_{t-1}", [r"\frac{a+b}{c=d}", "+e_{t-1}"]),
    "left and right": (r"\left(a+b\right) - c", [r"\left(a+b\right)", "-c"]),
    "cases": (r"\begin{cases}a+b&c\\d&e\end{cases}", [r"\begin{cases}a+b&c\\d&e\end{cases}"]),
    "rows": (r"\begin{aligned}a &= b \\[2pt] &= {} \\ \end{aligned}", ["a", "=b", "={}"]),
}


@pytest.mark.parametrize(("tex", "expected"), CUTS.values(), ids=CUTS)
def test_a_formula_is_cut_only_where_tex_allows(tex, expected):
    assert pieces(tex) == expected


def test_the_number_stands_apart():
    html = _equations.displayed(r"a. \tag{4, repaired}")
    assert html.endswith('<span class="tag">(4, repaired)</span></span>')
    assert "\\tag" not in html


def test_spaces_that_matter_are_kept():
    html = _equations.displayed(r"\alpha y\ z \text{ if so}")
    assert r"\alpha y\ z\text { if so}" in html


def test_only_a_long_formula_breaks_within_a_sentence():
    assert _equations.inline("a + b") == '<span class="math">$a + b$</span>'
    long = _equations.inline(r"F = 0.5 \times 16.44 + 0.25 \times 16.31")
    assert re.findall(r"\$(.*?)\$", long) == ["F", r"{}=0.5\times 16.44", r"{}+0.25\times 16.31"]


def test_a_formula_cannot_open_an_element():
    assert "<b" not in _equations.displayed("a<b>c")


FORMULAS = st.recursive(
    st.sampled_from(["x", "2", r"\alpha "]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{}+{}", "{}={}", "{}({})", r"\frac{{{}}}{{{}}}", r"{}\left[{}\right]"]),
        inner,
        inner,
    ),
)


@given(FORMULAS)
def test_the_pieces_are_whole_and_add_up_to_the_formula(tex):
    assert "".join(pieces(tex)) == tex.replace(" ", "")
    for piece in pieces(tex):
        assert piece.count("{") == piece.count("}")
        assert piece.count(r"\left") == piece.count(r"\right")
