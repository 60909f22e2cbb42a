"""The Symbol and Wingdings fonts, which show other characters than those that are stored."""

_STORED = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz@\\^~¢£¤¬\xad®¯°±²³´·¸¹»Ö×Þáåñò\"$'`"
_SHOWN = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖαβχδεφγηιϕκλμνοπθρστυϖωξψζ≅∴⊥∼′≤⁄←↑→↓°±″≥×•÷≠≈√⋅⇒⟨∑⟩∫∀∃∋‾"
_SYMBOL = dict(zip(_STORED, _SHOWN, strict=True))
_WINGDINGS = {"ß": "←", "à": "→", "á": "↑", "â": "↓", "è": "⇒", "ü": "✓", "§": "•", " ": " "}
_PRIVATE_START = 0xF000


def as_shown(text: str, font: str) -> str:
    font = font.lower()
    if font != "symbol" and not font.startswith(("wingdings", "webdings")):
        return text
    return "".join(_character(character, font) for character in text)


def _character(character: str, font: str) -> str:
    code = ord(character)
    code -= _PRIVATE_START if 0 <= code - _PRIVATE_START < 256 else 0
    if code > 255:
        return character
    if font == "symbol":
        return _SYMBOL.get(chr(code), chr(code) if code < 128 else "\ufffd")
    return _WINGDINGS.get(chr(code), "\ufffd") if font == "wingdings" else "\ufffd"
