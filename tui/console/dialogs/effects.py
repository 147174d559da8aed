"""What a change would do, in words for the question that is asked before it is made."""

from engine.dispatch.requests.types import Answer
from tui.console.dialogs.dialog import Confirm


def effect_lines(answer: Answer) -> list[str]:
    lines = list(answer.effects)
    if answer.vehicle is not None:
        # The first effect of a request that places an order is its vehicle and time.
        has_verb = " delivers at " in lines[0]  # A shipment's is a whole sentence.
        lines[0] = "by the plan, " + "it will be served by " * (not has_verb) + lines[0]
    if answer.changed_vehicles:
        lines.append(f"drivers to tell: {', '.join(answer.changed_vehicles)}")
    else:
        lines.append("no driver's list of stops changes")
    return [line[:1].upper() + line[1:] for line in lines]


def effects_question(title: str, intent: str, answer: Answer, verb: str) -> Confirm:
    """`intent` says what is asked for; the lines under it say what follows."""
    text = "\n".join([intent, "", *(f"• {line}" for line in effect_lines(answer))])
    return Confirm(title, text.strip(), verb, is_warning=answer.is_warning)
