"""Any text as LaTeX that needs no package, and the width that it takes."""

import unicodedata

_GREEK = {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεζηθικμνξπρστυφχψω"}
_GREEK |= {letter: unicodedata.name(letter).split()[-1].title() for letter in "ΓΔΘΞΠΣΥΦΨΩ"}
_GREEK |= {"λ": "lambda", "Λ": "Lambda", "ς": "varsigma", "∆": "Delta"}
_SIGNS = {"·": "cdot", "×": "times", "÷": "div", "±": "pm", "√": "surd", "∞": "infty", "∑": "Sigma"}
_SIGNS |= {"≤": "leq", "≥": "geq", "≈": "approx", "≠": "neq", "→": "rightarrow", "←": "leftarrow"}
_SIGNS |= {"•": "bullet", "∅": "emptyset", "⌀": "oslash"}
_ESCAPES = (
    {letter: f"\\{letter}" for letter in "#$%&_{}"}
    | {letter: f"{{{letter}}}" for letter in "[]*`"}  # or what comes before would take them as its own
    | {letter: f"$\\{name}$" for letter, name in (_GREEK | _SIGNS).items()}
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
    | {letter: f"${letter}$" for letter in "<>|"}
    | {letter: f"$^{digit}$" for digit, letter in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {letter: f"$_{digit}$" for digit, letter in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {'"': r"\texttt{\char34}", "′": "$'$", "″": "$''$", "´": "'", "⁻": "$^-$", "⁄": "/", "‐": "-"}
    | {"°": r"$^\circ$", "−": "$-$", "\N{NO-BREAK SPACE}": r"\,", "€": "EUR"}
    # LaTeX's default fonts have no guillemets.
    | {"«": r"\raisebox{0.2ex}{$\scriptscriptstyle\ll$}", "»": r"\raisebox{0.2ex}{$\scriptscriptstyle\gg$}"}
)
_KNOWN = "áéíóúüñÁÉÍÓÚÜÑ¿¡ºªßæÆœŒøØłŁı–—‘’“”…§©®£"
"""LaTeX reads these as they are."""
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_WIDTHS = {
    letter: width
    for letters, width in (
        ("il.,:;'![]|·\N{NO-BREAK SPACE}", 2.4),
        (" fj-", 2.9),
        ("rst()I", 3.4),
        ("cez", 3.8),
        ("0123456789ago/*$", 4.3),
        ("bdhknpquvxyáéíóúüñ", 4.8),
        ("wABCDEFGHJKLNOPQRSTUVXYZ−+=<>≤≥", 6.7),
        ("…—€", 16.0),
    )
    for letter in letters
}
"""The width of each letter in pt, in Computer Modern at 8 pt, rounded up."""
_WIDEST = 8.8


def escaped(text: str) -> str:
    """Return the text as LaTeX source."""
    return "".join(map(_letter, printable(text))).replace("--", "-{}-")


def printable(text: str) -> str:
    """Return the text in letters that can be set. Any other is shown by its number, as in [U+4E2D]."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_printable, unicodedata.normalize("NFC", text)))


def width(text: str) -> float:
    """Return an upper estimate of the width of `printable` text, in pt."""
    return sum(_WIDTHS.get(letter, _WIDEST) for letter in text)


def _printable(letter: str) -> str:
    if letter in _ESCAPES or letter in _KNOWN or _accented(letter):
        return letter
    if letter.isspace() or unicodedata.category(letter) == "Cc":
        return " "
    if letter.isascii():
        return letter
    if unicodedata.category(letter) == "Cf":
        return ""
    plain = unicodedata.normalize("NFKD", letter)
    return f"[U+{ord(letter):04X}]" if plain == letter else "".join(map(_printable, plain))


def _letter(letter: str) -> str:
    return letter if letter in _KNOWN else _ESCAPES.get(letter) or _accented(letter) or letter


def _accented(letter: str) -> str | None:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return None
