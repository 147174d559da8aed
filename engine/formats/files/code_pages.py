"""Text that is not UTF-8. No code page can be told for sure, so the guess is always reported."""

import re

# Likeliest first.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_CYRILLIC = ("cp1251", "koi8_r", "cp866")
_EAST_ASIAN = ("euc_kr", "gb2312", "cp932", "gbk")
_SAMPLE_BYTES = 200_000
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_STRAY = re.compile("[\udc80-\udcff]")
_IDEOGRAPH = re.compile("[\u4e00-\u9fff]")
_SIGNS = "«»„“”‘’–—…№°€£·\xa0"


def decode_legacy(data: bytes) -> tuple[str, str]:
    """The text, and a sentence on how it was read."""
    # A table is mostly digits, which say nothing: only words with a high byte are weighed.
    first = re.search(rb"[\x80-\xff]", data)
    part = data[max(0, first.start() - 20) if first else 0 :][:_SAMPLE_BYTES]
    words = list(dict.fromkeys(word for word in _WORD.findall(part) if not word.isascii()))
    escaped = part.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(escaped))
    if sum(letter > "\x7f" for letter in escaped) > 3 * strays:
        text = _STRAY.sub(_as_western, data.decode(errors="surrogateescape"))
        return text, "some bytes are not UTF-8, and are read as Windows-1252; save it as UTF-8"
    code_page = _code_page(words, part)
    example = max(words[:20], key=len)[:30].decode(code_page, errors="replace")
    return data.decode(code_page, errors="replace"), (
        f"not UTF-8, so it is read as {code_page.replace('cp125', 'Windows-125')}; "
        f'if "{example}" looks wrong, save the file as UTF-8'
    )


def _code_page(words: list[bytes], part: bytes) -> str:
    from charset_normalizer import from_bytes

    foreign = sum(len(word) > 1 and min(word) >= 0x80 for word in words)
    candidates = (*_CYRILLIC, "cp1252") if 2 * foreign > len(words) else _LATIN
    sample = b" ".join(words)
    for code_page in candidates:
        spelled = sum(_is_word(word.decode(code_page, errors="replace")) for word in words)
        if 3 * spelled > 2 * len(words) and from_bytes(sample, cp_isolation=[code_page]).best():
            return code_page
    lines = b"\n".join(line for line in part.splitlines() if not line.isascii())
    for code_page in _EAST_ASIAN if re.search(rb"[\x80-\xff]{4}", sample) else ():
        text = lines.decode(code_page, errors="replace")
        # Chinese is valid Korean too, but comes out with ideographs, which Korean tables lack.
        if "\ufffd" not in text and not (code_page == "euc_kr" and _IDEOGRAPH.search(text)):
            return code_page
    return candidates[0]


def _is_word(text: str) -> bool:
    """In the wrong code page, words have signs and capitals in their middle."""
    text = text.strip(_SIGNS).replace("’", "")
    return not text or (text.isalpha() and (text[1:] == text[1:].lower() or text.isupper()))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
