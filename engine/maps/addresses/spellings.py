"""The keys under which a name is filed and sought: its words in full, with no spaces."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import islice, product

from engine.maps.addresses.tokens import Token, tokenize
from engine.maps.addresses.vocabulary import (
    ABBREVIATIONS,
    KIND_ENDINGS,
    KINDS,
    LEADING_ABBREVIATIONS,
    MOVABLE_KINDS,
    ORDINAL_ENDINGS,
    PARTICLES,
    TOWN_PARTICLES,
    TRAILING_ABBREVIATIONS,
)

Words = tuple[str, ...]
_MOST_WORDINGS = 24
_HYPHENATED = {"пр кт", "пр т", "пр д", "б р", "кв л", "м рн"}


class Likeness(IntEnum):
    SAME = 0
    OTHER_NAME = 1
    """Another name of the street, or its name without words such as "de la"."""
    BARE = 2
    """The name without its kind, such as "Ленина" for "улица Ленина"."""


def join(words: Sequence[str]) -> str:
    """Neighbouring numbers stay apart, so that "1 2nd Street" is not "12th Street"."""
    key = ""
    for word in words:
        key += f" {word}" if key[-1:].isdecimal() and word[0].isdecimal() else word
    return key


@lru_cache(maxsize=4096)
def wordings(tokens: tuple[Token, ...]) -> tuple[Words, ...]:
    """The ways to write these words out in full, the likeliest first."""
    plain = _without_ordinals(tokens, [token.text for token in tokens])
    long = _without_ordinals(tokens, [token.spelled_out for token in tokens])
    found: list[Words] = []
    for words in (plain,) if plain == long else (plain, long):
        found += islice(product(*map(_meanings, words)), _MOST_WORDINGS)
        found.append(words)
    found.append(tuple(token.text for token in tokens))
    return tuple(dict.fromkeys(found))


def without_particles(words: Words, particles: frozenset[str] = PARTICLES) -> Words:
    """The first and last words stay: there, a single letter may belong to a house number."""
    if len(words) < 3:
        return words
    return (words[0], *(word for word in words[1:-1] if word not in particles), words[-1])


def run_together(words: Words) -> Iterator[str]:
    """Keys on the guess that an abbreviation is joined to the name, as in "HighSt"."""
    for size in (2, 3, 4):
        if len(words[-1]) > size + 2:
            for long in TRAILING_ABBREVIATIONS.get(words[-1][-size:], ()):
                yield join(words)[:-size] + long
        if len(words[0]) > size + 1:
            for long in LEADING_ABBREVIATIONS.get(words[0][:size], ()):
                yield long + join(words)[size:]


@lru_cache(maxsize=4096)
def identity(name: str) -> str:
    """A key that a map's different ways of writing one street share."""
    if not (tokens := tokenize(name)):
        return ""
    return join(sorted(wordings(tokens)[0], key=lambda word: word not in MOVABLE_KINDS))


def street_keys(name: str) -> dict[str, Likeness]:
    keys: dict[str, Likeness] = {}

    def add(words: Sequence[str], likeness: Likeness) -> None:
        if key := join(words):
            keys[key] = min(likeness, keys.get(key, likeness))

    for words in filter(None, wordings(tokenize(name))):
        add(words, Likeness.SAME)
        add(without_particles(words), Likeness.OTHER_NAME)
        if words[-1].endswith("strasse"):
            # So that a slip within the abbreviation is one edit too.
            add((*words[:-1], words[-1].removesuffix("asse")), Likeness.SAME)
        kind = next((word for word in words if word in MOVABLE_KINDS), None)
        kind = kind or next((word for word in words[:1] + words[-1:] if word in KINDS), None)
        if kind is None:
            continue
        bare = list(words)
        bare.remove(kind)
        if kind in MOVABLE_KINDS:
            for at in range(len(words)):
                add([*bare[:at], kind, *bare[at:]], Likeness.SAME)
        # "Nürnberger" or "High" alone names no street, as "Ленина" and "Alcalá" do.
        if (kind in MOVABLE_KINDS or kind == words[0]) and len(core(words)) > 2:
            add(bare, Likeness.BARE)
            add([word for word in bare if word not in PARTICLES], Likeness.BARE)
    return keys


@lru_cache(maxsize=4096)
def town_keys(tokens: tuple[Token, ...]) -> frozenset[str]:
    return frozenset(
        join(form)
        for words in wordings(tokens)
        for form in (words, without_particles(words, TOWN_PARTICLES))
    )


def short_town(tokens: tuple[Token, ...]) -> tuple[Token, ...]:
    """The "Frankfurt" of "Frankfurt am Main" and "Frankfurt (Oder)", or nothing."""
    for at, token in enumerate(tokens):
        if at and (token.text in TOWN_PARTICLES or token.gap in (",", "/")):
            return tokens[:at] if len(join([each.text for each in tokens[:at]])) > 3 else ()
    return ()


def stem(word: str) -> str:
    """The "linden" of "lindenweg"; nothing, of a word that only tells the kind of street."""
    if word in KINDS or word in PARTICLES:
        return ""
    if word.endswith(KIND_ENDINGS):
        return next(word.removesuffix(end) for end in KIND_ENDINGS if word.endswith(end))
    return word


def core(words: Sequence[str]) -> str:
    return "".join(map(stem, words))


def tells_kind(word: str) -> bool:
    return word.endswith(KIND_ENDINGS[:6]) or not KINDS.isdisjoint(_meanings(word))


def _meanings(word: str) -> Words:
    if word in ABBREVIATIONS:
        return (*ABBREVIATIONS[word], word)
    if word.endswith("str"):
        return (word + "asse",)
    if word.endswith("pl"):
        return (word + "atz",)
    return (word,)


def _without_ordinals(tokens: Sequence[Token], texts: list[str]) -> Words:
    words: list[str] = []
    for token, text in zip(tokens, texts, strict=True):
        if words and token.gap in ("", "-") and words[-1].isdecimal() and text in ORDINAL_ENDINGS:
            continue
        if words and f"{words[-1]} {text}" in _HYPHENATED:
            words[-1] += text
        else:
            words.append(text)
    return tuple(words)
