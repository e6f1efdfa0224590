#!/usr/bin/env python3
"""Draws each hardware/wiring/*.svg from the pin table that stands above it in hardware/*.md."""
import itertools
import re
from html import escape
from pathlib import Path

HARDWARE = Path(__file__).resolve().parent.parent / "hardware"
TABLE = re.compile(r"\| Part \| Pin .*\n.*\n((?:\|.*\n)+)\n!\[(.*)\]\((wiring/.*\.svg)\)")
ROW, LANE, TOP, BOX, HEADER_X = 26, 18, 84, 250, 150
INK, FAINT = "#1c2430", "#aeb6c0"
SUPPLIES = [(r"^(3\.3 ?V|3V3)$", "#d62828"), (r"^5 V$", "#b5179e"), (r"^(Ground|GND)$", INK)]
SIGNALS = ["#1d6fd1", "#e07b00", "#2a9d4b", "#7b4bd1", "#00989e", "#8c5a2b", "#d1478c", "#7d8a00"]


def text(x, y, words, anchor="start", colour=INK, size=13, weight="normal"):
    return (f'<text x="{x}" y="{y + size * 0.35:.1f}" text-anchor="{anchor}" fill="{colour}" font-size="{size}" '
            f'font-weight="{weight}">{escape(words)}</text>')


def read_nets(table):
    """Gives each part's pins, and the nets: keyed by header pin or by the far end, with a name and their ends."""
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
    parts = {row[0]: [] for row in rows}
    nets = {}
    for part, pin, target, header in rows:
        parts[part].append(pin)
        if header:
            nets.setdefault(int(header), (target, []))[1].append((part, pin))
        else:
            other = next(name for name in [*parts, "Raspberry Pi"] if target.startswith(name + " "))
            far = target[len(other) + 1:]
            parts.setdefault(other, []).append(far)
            nets[target] = (far, [(part, pin), (other, far)])
    return parts, nets


def header_place(number):
    return HEADER_X + (number + 1) % 2 * ROW, TOP + (number - 1) // 2 * ROW


def draw_header(nets, colours):
    yield text(HEADER_X + ROW / 2, TOP - 32, "Raspberry Pi header, from above", "middle", weight="bold")
    for number in range(1, 41):
        x, y = header_place(number)
        colour = colours.get(number)
        yield (f'<rect x="{x - 9}" y="{y - 9}" width="18" height="18" rx="{2 if number == 1 else 9}" '
               f'fill="{colour or "white"}" stroke="{colour or FAINT}"/>')
        yield text(x, y, str(number), "middle", "white" if colour else "#6b7480", 10, "bold" if colour else "normal")
        if colour and number % 2:
            yield text(HEADER_X - 22, y, nets[number][0], "end", colour, 12)
        elif colour:
            yield text(HEADER_X + ROW + 22, y - 6.5, nets[number][0], "start", colour, 11)
    yield text(HEADER_X + ROW / 2, TOP + 20 * ROW + 4, "the end away from the card slot", "middle", "#6b7480", 11)


def draw(table, title):
    parts, nets = read_nets(table)
    signals = itertools.cycle(SIGNALS)
    colours = {key: next((colour for pattern, colour in SUPPLIES if re.match(pattern, name)), None) or next(signals)
               for key, (name, _) in nets.items()}
    pins = sorted(key for key in nets if isinstance(key, int))
    first_lane = HEADER_X + 150 if pins else 40
    left = first_lane + len(nets) * LANE + 16
    shapes, rows, y = [], {}, TOP - 20

    # The parts' rows lie between the header's, so that no two wires run along one line.
    for part, names in parts.items():
        shapes.append(f'<rect x="{left}" y="{y - 16}" width="{BOX}" height="{(len(names) + 1) * ROW + 4}" rx="6" '
                      f'fill="#f1f5f9" stroke="{INK}"/>')
        shapes.append(text(left + BOX / 2, y, part, "middle", weight="bold"))
        rows.update({(part, name): y + (i + 1) * ROW for i, name in enumerate(names)})
        y += (len(names) + 2) * ROW
    if pins:
        shapes.append(f'<rect x="{HEADER_X - 16}" y="{TOP - 16}" width="{ROW + 32}" height="{19 * ROW + 32}" rx="6" '
                      f'fill="#e7f3ea" stroke="{INK}"/>')

    for lane, key in enumerate(pins[::-1] + [key for key in nets if key not in pins]):
        (name, ends), colour, x = nets[key], colours[key], first_lane + lane * LANE
        levels = [rows[end] for end in ends]
        path = "".join(f"M{x} {level}H{left}" for level in levels)
        if key in pins:
            pin_x, pin_y = header_place(key)
            levels.append(pin_y + key % 2 * ROW // 2)
            path += f"M{pin_x} {pin_y}" + (f"l{ROW // 2} {ROW // 2}" if key % 2 else "") + f"H{x}"
        dashes = ' stroke-dasharray="3 6"' if name in ("Bluetooth", "Wi-Fi") else ""
        shapes.append(f'<path d="{path}M{x} {min(levels)}V{max(levels)}" fill="none" stroke="{colour}" '
                      f'stroke-width="2" stroke-linecap="round"{dashes}/>')
        shapes += [f'<circle cx="{x}" cy="{level}" r="4" fill="{colour}"/>' for level in sorted(levels)[1:-1]]
        for end in ends:
            shapes.append(f'<rect x="{left - 4}" y="{rows[end] - 4}" width="8" height="8" fill="{colour}"/>')
            shapes.append(text(left + 12, rows[end], end[1]))
            shapes += [text(left + BOX - 10, rows[end], f"to pin {key}", "end", colour, 12)] if key in pins else []

    shapes += draw_header(nets, colours) if pins else []
    width, height = max(left + BOX + 24, 480), max(y - ROW, TOP + 21 * ROW if pins else 0) + 28
    note = "Wires join only at dots." if pins or "stroke-dasharray" not in "".join(shapes) else "Dashed lines are radio."
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="Helvetica, Arial, sans-serif">',
        f"<title>{escape(title)}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        text(20, 22, title, size=16, weight="bold"),
        *shapes,
        text(20, height - 16, note, colour="#6b7480", size=11),
        "</svg>\n",
    ])


for page in sorted(HARDWARE.glob("*.md")):
    for table, title, target in TABLE.findall(page.read_text(encoding="utf-8")):
        (HARDWARE / target).write_text(draw(table, title), encoding="utf-8")
