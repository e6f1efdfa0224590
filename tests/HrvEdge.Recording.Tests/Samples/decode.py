"""Decodes a recording from the description in docs/recording-format.md alone. FormatTests holds what it prints."""
import hashlib, itertools, sqlite3, struct, sys


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def samples(data, count):
    assert crc32c(data[:-2]) & 0xFFFF == int.from_bytes(data[-2:], "little")
    bits = (byte >> place & 1 for byte in data[:-2] for place in range(8))
    take = lambda width: sum(next(bits) << place for place in range(width))
    signed = lambda code: (code >> 1) ^ -(code & 1)
    order = take(2)
    first, values = signed(take(take(5) + 1)), [0]
    for index in range(count - 1):
        k = take(5) if index % 32 == 0 else k
        ones = 0
        while k < 31 and ones < 24 and next(bits):
            ones += 1
        values.append(0 if k == 31 else signed(take(32) if ones == 24 else ones << k | take(k)))
    for _ in range(order):
        values = list(itertools.accumulate(values))
    return [(first + value + 2**31) % 2**32 - 2**31 for value in values]


def payload(shape, numbers):
    text = "".join("0123456789.-:TE "[code] for byte in numbers for code in (byte & 15, byte >> 4)).split(" ")
    *parts, last = shape.split("\x01")
    return "".join(part + number for part, number in zip(parts, text)) + last


database = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
for channel, name in database.execute("SELECT id, name FROM channels").fetchall():
    rows = database.execute("SELECT data, count FROM samples WHERE channel = ? AND gap IS NULL ORDER BY id", [channel])
    values = [value for row in rows for value in samples(*row)]
    print(name, len(values), hashlib.sha256(struct.pack(f"<{len(values)}i", *values)).hexdigest()[:16])
rows = database.execute("SELECT json, numbers FROM messages JOIN shapes ON shapes.id = shape ORDER BY messages.id")
payloads = [payload(*row) for row in rows]
print("messages", len(payloads), hashlib.sha256("".join(payloads).encode()).hexdigest()[:16])
