"""Finds the columns that single rows out with a yes, a cross, a date or a word."""

import re
from collections.abc import Sequence

from engine.formats.columns.column import Column, State, Sureness
from engine.formats.columns.contents import Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import Title
from engine.formats.columns.vocabulary import YES_WORDS
from engine.formats.values.cells import NOTHING
from engine.formats.values.words import fold, word_key

# The patterns are for keys, which have no spaces or accents.
_CANCELLED = (
    r"cancell?ed|voided|deleted|storniert|geloe?scht|annulee?|supprimee?|cancelad[oa]|anulad[oa]"
    r"|отменена?|отменено|удалена?"
)
_BLOCKED = (
    r"(delivery|credit|on)(block|hold)|blocked|(liefer|auftrags)?sperre|gesperrt|bloquee?"
    r"|blocage(livraison)?|bloquead[oa]|bloqueo|заблокирована?"
)
_FETCHED = (
    r"willcall|(customer|self)(collects?|collection|pickup)|clickandcollect|clickcollect"
    r"|selbstabhol(er|ung)|retrait(client|(en)?magasin)|recogidaentienda|самовывоз"
)
_ORDER_OFF = (
    rf"{_CANCELLED}|{_BLOCKED}|{_FETCHED}|void|storno|hold|donot(deliver|ship|route|plan)|excluded?"
    r"|deletion(flag|indicator)|loe?sch(kennzeichen|vermerk|kz)|пометка(на)?удалени[яе]"
)
_VEHICLE_OFF = (
    r"outof(service|order|use|action)|oos|vor|off(the)?road|(in|under)?(repair|maintenance|workshop)"
    r"|broken(down)?|grounded|sick|(in(der)?)?(werkstatt|reparatur)|ausser(betrieb|dienst)|defekt"
    r"|stillgelegt|krank|immobilisee?|horsservice|en(panne|reparation)|indisponible|(de)?baja"
    r"|fueradeservicio|averiad[oa]|(en)?taller|(в|на)?ремонте?|неисправ(ен|на)"
    rf"|{_CANCELLED}|{_BLOCKED}|пометка(на)?удалени[яе]"
)
_AFFIXED = r"(?:is|order|auftrag|vehicle|заказ)?(?:{})(?:flag|yn|jn|sn|on)?"
_OFF = {
    is_fleet: re.compile(_AFFIXED.format(words))
    for is_fleet, words in ((False, _ORDER_OFF), (True, _VEHICLE_OFF))
}
_CANCELLED_ON = re.compile(
    rf"(date)?({_CANCELLED})(at|on|date|am|le|el)?|stornodatum|datedannulation|датаотмены"
    r"|fecha(de)?(anulacion|cancelacion)"
)
_CANCELLING = re.compile(r"cancel|storn|annul|anula|отмен")
_A_REMARK = re.compile(
    r"(notes?|comments?|remarks?|bemerkung(en)?|notiz|hinweis|kommentar|commentaires?|remarques?"
    r"|notas?|comentarios?|observaciones|комментари[ий]|примечани[ея])"
)
_SHOUTED = re.compile(rf"(^|[-(\[*:] ?)({_CANCELLED})($| ?[-)\]*:!,])")
_HARMLESS = re.compile(
    r"paid|fragil|signat|signed|gift|invoic|print|sms|notif|newsletter|insured|photo|^pod|bezahlt"
    r"|zerbrech|unterschrift|geschenk|paye|cadeau|pagado|firma|regalo|хрупк|подпис|подар|оплач"
)
_TICKS = frozenset("✓✔☑✅√+*")
_ALSO_YES = ("s", "o")
"""For sí and oui, beside an N. Elsewhere they are a size and the opposite of a cross."""
_LONGEST_CODE = 3


def marked(column: Column) -> frozenset[str] | None:
    """The texts that say yes, if all of its cells say yes or no."""
    texts = set(column.cells)
    if len(texts) > len(YES_WORDS):
        return None
    keys = {text: word_key(text) for text in texts if text.lower() not in NOTHING}
    words = {**YES_WORDS, **dict.fromkeys(_ALSO_YES if "n" in keys.values() else (), True)}
    answers = {text: text in _TICKS or words.get(key) for text, key in keys.items()}
    if None in answers.values():
        return None
    return frozenset(text for text, answer in answers.items() if answer)


def names_cancelling(title: Title) -> bool:
    return bool(_CANCELLING.search(word_key(title.text)))


def find_exclusions(columns: Sequence[Column], is_fleet: bool) -> None:
    """A table may have several, and a status as well, so they are no rivals."""
    found = []
    for column in columns:
        is_status = column.field == "status"
        is_guess = column.state == State.NOTE and column.sureness == Sureness.GUESS
        if not column.cells or (column.sureness == Sureness.MAPPED and not is_status):
            continue
        if not (is_status or is_guess or column.is_free):
            continue
        texts = _excluding_marks(column, is_fleet)
        if texts is None and not (is_status or is_fleet):
            texts = _excluding_words(column) or None
        if texts is not None:
            column.field, column.excluding = "", texts
            found.append(column)
    first = 1 + any(column.field == "status" for column in columns)
    for number, column in enumerate(found, start=first):
        column.read_as("status" if number == 1 else f"status {number}")


def doubt_marks(columns: Sequence[Column], is_fleet: bool) -> None:
    """Of the columns that nothing else has explained."""
    rows = max((len(column.cells) for column in columns), default=0)
    has_action = any(column.field == "action" for column in columns)
    for column in columns:
        if column.field == "name" and column.state == State.READ and _tells_of_cancelling(column):
            column.remark = "calls some rows cancelled, but they are planned like any other"
        if not (column.is_free and column.cells):
            continue
        title, key = column.title, word_key(column.title.text)
        if (yes := marked(column)) is not None:
            is_some = 0 < sum(text in yes for text in column.cells) < rows
            if is_some and not (title.has(Word.REMARK) or _HARMLESS.search(key)):
                column.doubt("marks some of the rows, and what that means is not known")
        elif has_action:
            continue
        elif _OFF[is_fleet].fullmatch(key) or names_cancelling(title):
            if len(column.cells) < rows or column.holds(Content.TEXT):
                column.doubt("may mark rows that are not to be planned")
        elif _A_REMARK.search(key) and _tells_of_cancelling(column):
            column.doubt("calls some rows cancelled")


def _excluding_marks(column: Column, is_fleet: bool) -> frozenset[str] | None:
    key = word_key(column.title.bare)
    filled = frozenset(text for text in column.cells if text.lower() not in NOTHING)
    if _CANCELLED_ON.fullmatch(key) and column.holds(Content.DATE | Content.TIME | Content.RANGE):
        return frozenset(text for text in filled if re.search("[1-9]", text))
    if not _OFF[is_fleet].fullmatch(key):
        return None
    if (yes := marked(column)) is not None:
        return yes
    if {word_key(text) for text in filled} == {"s"}:
        return filled
    # A block is given by the code of its reason.
    if re.fullmatch(_BLOCKED, key) and all(len(text) <= _LONGEST_CODE for text in filled):
        return frozenset(t for t in filled if t.strip("0") and YES_WORDS.get(word_key(t), True))
    return None


def _excluding_words(column: Column) -> frozenset[str]:
    """Under another header, such as `Payment`, it may not be the order that is cancelled."""
    if not column.is_free or not column.holds(Content.TEXT):
        return frozenset()
    is_remark = _A_REMARK.fullmatch(word_key(column.title.text))
    if not (is_remark or column.title.has(Word.DELIVERY | Word.KIND)):
        return frozenset()
    pattern = re.compile(f"{_CANCELLED}|{_FETCHED}" if is_remark else _FETCHED)
    short = (text for text in set(column.cells) if len(text) < 30 and "?" not in text)
    return frozenset(text for text in short if pattern.fullmatch(word_key(text)))


def _tells_of_cancelling(column: Column) -> bool:
    return any(_SHOUTED.search(fold(text)) for text in set(column.cells))
