"""What a move of a slider costs the explorer's server, against the chosen closed forms alone."""

import asyncio
import itertools
from dataclasses import replace

from bokeh.document import Document
from bokeh.protocol import Protocol

from bondline import example_case, solve
from bondline.explorer.answers import STATIONS_PER_DECADE
from bondline.explorer.page import Explorer

from ..measuring import in_turn, verdict


async def ratio(name, theories=None):
    """Within an event loop that never gets its turn, so the continuum waits, as it does while a slider moves."""
    start = example_case(name)
    document = Document()
    events = []
    page = Explorer(start, document)
    page.layout.server_doc(document, location=False)
    document.on_change(lambda event: events.append(event))
    if theories:
        page.follow(replace(page.settings, theories=theories))
    slider = page.controls.by_key["overlap_ratio"].slider
    models = page.settings.chosen_theories(start)
    places = itertools.cycle(range(20, 24))

    def move():
        events.clear()
        slider.value = next(places)
        message = Protocol().create("PATCH-DOC", events)
        return message.content_json, [each.to_bytes() for each in message.buffers]

    def alone():
        case = page.settings.case()
        for model in models:
            solution = solve(case, model)
            for profile in solution.stresses.values():
                profile(case.stations(STATIONS_PER_DECADE)), profile.peak

    moved, solved = in_turn(move, alone, rounds=10, repeats=4)
    page.close()
    what = f"{name}, {len(models)} models: {1e3 * moved:.1f} ms over {1e3 * solved:.1f}"
    return verdict(what, moved / solved, at_most=2)


def run():
    for name in ("pinned-coupon", "stiffened-tension", "boron-lap", "double-lap"):
        yield asyncio.run(ratio(name))
    yield asyncio.run(ratio("pinned-coupon", ["delale"]))
