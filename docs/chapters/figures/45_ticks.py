"""Frames at 25 per second against ticks at 60: each frame runs the ticks that are due, and keeps the rest."""

from lib.pages.canvas import Canvas

TICK = 34
LEFT = 20


def draw() -> Canvas:
    canvas = Canvas(176)
    canvas.text((LEFT, 14), "ticks: 60 per second", "blue", anchor="start", bold=True)
    for tick in range(10):
        canvas.rectangle((LEFT + tick * TICK, 28), TICK, 26, fill="blue-pale", stroke="blue")
        canvas.text((LEFT + (tick + 0.5) * TICK, 41), str(tick + 1), size=12)
    done = 0
    for frame in range(1, 5):
        time = frame * 60 / 25
        x = LEFT + time * TICK
        canvas.rectangle((x - 2.4 * TICK, 96), 2.4 * TICK, 26, fill="purple-pale", stroke="purple")
        canvas.text((x - 1.2 * TICK, 109), f"runs {int(time) - done}", size=12)
        done = int(time)
        canvas.line((x, 54), (x, 96), stroke="purple", dashed=True)
        canvas.line((LEFT + done * TICK, 54), (LEFT + done * TICK, 64), stroke="gray")
        canvas.line((LEFT + done * TICK, 64), (x, 64), stroke="orange", width=4)
        canvas.text((x - 4, 80), f"{time - done:.1f}", "orange", size=12, anchor="end")
    canvas.text((LEFT, 136), "frames: 25 per second", "purple", anchor="start", bold=True)
    canvas.text((LEFT, 160), "What is left over stays in the accumulator.", "orange", anchor="start")
    return canvas
